/* Vertex names into and out of cells. */
#include "io/rows.h"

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

void output_name(OutputFile *file, const Instance *instance, int32_t vertex, const char *special,
                 bool for_spreadsheet, char after) {
    char buffer[NUMBER_NAME_SIZE];
    const Span name = vertex_name(instance, vertex, buffer);
    const bool is_formula = for_spreadsheet && could_be_formula(name);
    if (is_formula || span_has(name, " \t\"") || span_has(name, special))
        output_quoted(file, name, is_formula || has_guard(name));
    else
        output_span(file, name);
    output_span(file, (Span){&after, 1});
}

int64_t cclp_graph_vertex_name(const cclp_graph *graph, int32_t vertex, char *name, int64_t size) {
    if (vertex < 0 || vertex >= graph->graph.n)
        return -1;
    char buffer[NUMBER_NAME_SIZE];
    const Span own = vertex_name(graph, vertex, buffer);
    return snprintf(name, (size_t)MAX(size, 0), "%.*s", (int)own.length, own.text);
}

static Status add_name(Context *context, Names *names, Span name) {
    const int32_t vertex = (int32_t)names->end.size;
    size_t valid = 0;
    for (size_t step = 1; step && valid < name.length; valid += step)
        step = character_length((const uint8_t *)name.text + valid, name.length - valid);
    if (!span_trim(name).length || name.length >= MAX_NAME_SIZE || valid < name.length ||
        span_has(name, "\r\n"))
        return fail(context, CCLP_ERROR_INPUT,
                    "the name of vertex %d must be 1 to %d bytes of UTF-8 on one line", vertex,
                    MAX_NAME_SIZE - 1);
    const int32_t number = names_add(names, name);
    TRY(check_memory(context, number >= 0));
    return number == vertex ? CCLP_OK
                            : fail(context, CCLP_ERROR_INPUT, "two vertices have the name '%.*s'",
                                   SPAN_FORMAT(name));
}

cclp_status cclp_graph_set_names(cclp_context *context, cclp_graph *graph,
                                 const char *const *names) {
    Names made = {0};
    Status status = CCLP_OK;
    for (int32_t u = 0; status == CCLP_OK && u < graph->graph.n; u++)
        status = add_name(context, &made, span_of(names[u]));
    names_free(status == CCLP_OK ? &graph->names : &made);
    if (status == CCLP_OK)
        graph->names = made;
    return status;
}
