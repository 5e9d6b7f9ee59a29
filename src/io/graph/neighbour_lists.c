/* Lists of neighbours. Nothing in their content tells them from edge lists, so their extension
 * must.
 *
 *   adjacency list   VERTEX NEIGHBOUR...
 *   SIF              VERTEX RELATION NEIGHBOUR...
 *   LGL              "# VERTEX", and then a line NEIGHBOUR [VALUE] for each */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"
#include "io/graph/relations.h"
#include "io/input.h"
#include "io/table/numbers.h"

#define NO_BREAK_SPACE "\xC2\xA0"

static Status add_neighbours(Reader *reader, Span line, char separator, bool is_sif) {
    Span cell = {0};
    int32_t u = 0, v = 0;
    double value = NAN;
    bool is_wanted = true;
    (void)next_cell(&line, separator, &cell);
    TRY(add_vertex(reader, cell, &u));
    if (is_sif && next_field(&line, separator, &cell)) {
        const Input *input = &reader->listing.input;
        const bool is_value = is_numeric(cell) || !isnan(sign_of_word(cell));
        if (!span_trim(line).length)
            return bad_line(&reader->text, "expected a vertex, a relation and its neighbours");
        /* Numbers in the place of the relations are values, unless the user picks one. */
        if (is_value && !reader->options.relation && !reader->listing.relations.end.size)
            TRY(read_value(reader, cell, &value));
        else if (input->values.size)
            return bad_line(&reader->text,
                            "the relation '%.*s' is no value, as those above are; see --relation",
                            SPAN_FORMAT(cell));
        else
            TRY(meet_relation(reader, cell, &is_wanted));
    }
    while (next_cell(&line, separator, &cell) &&
           (!span_starts(cell, "#") || (is_sif && is_marked_name(cell)))) {
        if (!cell_text(cell).length)
            continue;
        TRY(add_vertex(reader, cell, &v));
        if (is_wanted)
            TRY(add_pair(reader, u, v, isnan(value) ? NULL : &value));
    }
    return CCLP_OK;
}

/* SIF has tabs if its names may hold blanks. */
static char separator_of_sif(Text text) {
    for (Span line; next_line(&text, &line);)
        if (span_has(line, "\t"))
            return '\t';
    return ' ';
}

Status read_neighbour_lists(Reader *reader) {
    const Options *options = &reader->options;
    const bool is_sif = options->format == FORMAT_SIF;
    const char separator = (char)(is_sif && !options->separator ? separator_of_sif(reader->text)
                                                                : reader->dialect.separator);
    for (Span line; next_line(&reader->text, &line);) {
        const bool is_comment = strchr(reader->dialect.comments, line.text[0]);
        if (is_comment && is_sif && is_marked_name(line) && !options->comments)
            TRY(doubt(&reader->text,
                      "this may be a comment or a row; give --comments none if it is a row, or "
                      "else --comments '%c'",
                      line.text[0]));
        if (!is_comment && separator == ' ' && !options->exact_names &&
            memmem(line.text, line.length, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)))
            TRY(doubt(&reader->text, "a no-break space may part two names; replace it, or give "
                                     "--exact-names if it is in one"));
        if (!is_comment)
            TRY(add_neighbours(reader, line, separator, is_sif));
    }
    return CCLP_OK;
}

static Status read_lgl_line(Reader *reader, Attributed *graph, Span line, Span *vertex) {
    const Span whole = line;
    Span name = {0}, value = {0};
    const bool is_vertex = line.text[0] == '#';
    line = span_trim(span_after(line, is_vertex));
    if (!next_word(&line, &name) || (!is_vertex && next_word(&line, &value) && !value.length) ||
        line.length || (!is_vertex && !vertex->length))
        return bad_line(&reader->text,
                        "expected '# VERTEX', or below it 'NEIGHBOUR [VALUE]', not '%.*s'",
                        SPAN_FORMAT(whole));
    if (is_vertex)
        return attributed_node(reader, graph, *vertex = name, span_of(""));
    if (value.length)
        TRY(attributed_value(reader, graph, span_of("weight"), value));
    return attributed_edge(reader, graph, *vertex, name);
}

Status read_lgl(Reader *reader) {
    Attributed graph = {0};
    Status status = CCLP_OK;
    for (Span line, vertex = {0}; status == CCLP_OK && next_line(&reader->text, &line);)
        status = read_lgl_line(reader, &graph, line, &vertex);
    return attributed_finish(reader, &graph, status);
}

Match match_adjacency_list(const Reader *reader) {
    return (Match)has_extension(reader->text.name, "adjlist");
}

Match match_sif(const Reader *reader) {
    return (Match)has_extension(reader->text.name, "sif");
}

Match match_lgl(const Reader *reader) {
    return (Match)has_extension(reader->text.name, "lgl");
}
