/* Vertex names into and out of cells. */
#include "io/table/vertex_names.h"

#include "io/output.h"

static bool has_guard(Span name) {
    return span_starts(name, "'") && could_be_formula(name);
}

Status cell_name(const Text *text, Span cell, char buffer[MAX_NAME_SIZE], Span *name) {
    *name = cell_text(cell);
    if (name->length == cell.length && cell.length && cell.text[0] == '"')
        return bad_line(text, "the quote in %.*s is not closed at the end of its cell",
                        SPAN_FORMAT(cell));
    if (name->length == cell.length)
        return CCLP_OK;
    *name = span_after(*name, has_guard(*name));
    if (!span_has(*name, "\""))
        return CCLP_OK;
    size_t kept = 0, at = 0;
    for (; at < name->length && kept < MAX_NAME_SIZE; at += 1 + (buffer[kept++] == '"'))
        buffer[kept] = name->text[at];
    if (at < name->length)
        return bad_line(text, "the name '%.*s...' holds quotes and is longer than %d bytes",
                        SPAN_FORMAT(cell), MAX_NAME_SIZE);
    *name = (Span){buffer, kept};
    return CCLP_OK;
}

Status known_vertex(const Text *text, const Instance *instance, Span cell, int32_t *vertex) {
    char buffer[MAX_NAME_SIZE];
    Span name;
    TRY(cell_name(text, cell, buffer, &name));
    *vertex = find_vertex(instance, name);
    /* A spreadsheet may have dropped the quotes around a guard, or the apostrophe was none. */
    if (*vertex < 0)
        *vertex = find_vertex(instance, has_guard(cell) ? span_after(cell, 1) : cell_text(cell));
    if (*vertex >= 0)
        return CCLP_OK;
    if (instance->names.end.size)
        return bad_line(text, "the graph has no vertex '%.*s'", SPAN_FORMAT(name));
    const int first = !instance->counts_from_zero;
    return bad_line(text, "vertex '%.*s' is out of the range %d to %d", SPAN_FORMAT(name), first,
                    instance->graph.n - 1 + first);
}

void output_cell_text(OutputFile *file, Span name, const char *special, bool for_spreadsheet,
                      char after) {
    const bool is_formula = for_spreadsheet && could_be_formula(name);
    if (is_formula || span_has(name, " \t\"\r\n") || span_has(name, special))
        output_quoted(file, name, is_formula || has_guard(name));
    else
        output_span(file, name);
    output_span(file, (Span){&after, 1});
}

void output_name(OutputFile *file, const Instance *instance, int32_t vertex, const char *special,
                 bool for_spreadsheet, char after) {
    char buffer[NUMBER_NAME_SIZE];
    output_cell_text(file, vertex_name(instance, vertex, buffer), special, for_spreadsheet, after);
}
