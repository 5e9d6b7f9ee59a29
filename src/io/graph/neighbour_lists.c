/* Lists of neighbours. Nothing in their content tells them from edge lists, so their extension
 * must.
 *
 *   adjacency list   VERTEX NEIGHBOUR...
 *   SIF              VERTEX RELATION NEIGHBOUR...
 *   LGL              "# VERTEX", and then a line NEIGHBOUR [VALUE] for each */
#include "io/graph/attributed.h"
#include "io/graph/listing.h"
#include "io/graph/lookalikes.h"
#include "io/graph/relations.h"
#include "io/input.h"

#define NO_BREAK_SPACE "\xC2\xA0"

static Status add_neighbours(Reader *reader, Span line, char separator, bool has_relation) {
    Span cell = {0};
    int32_t u = 0, v = 0;
    bool is_wanted = true;
    (void)next_cell(&line, separator, &cell);
    TRY(add_vertex(reader, cell, &u));
    if (has_relation && next_field(&line, separator, &cell)) {
        if (!span_trim(line).length)
            return bad_line(&reader->text, "expected a vertex, a relation and its neighbours");
        TRY(meet_relation(reader, cell, &is_wanted));
    }
    while (next_cell(&line, separator, &cell) && !span_starts(cell, "#")) {
        if (!cell_text(cell).length)
            continue;
        TRY(add_vertex(reader, cell, &v));
        if (is_wanted)
            TRY(add_pair(reader, u, v, NULL));
    }
    return CCLP_OK;
}

Status read_neighbour_lists(Reader *reader) {
    /* SIF has tabs if its names may hold blanks. */
    const bool is_sif = reader->options.format == FORMAT_SIF;
    const char separator = (char)(!is_sif                             ? reader->dialect.separator
                                  : span_has(reader->text.rest, "\t") ? '\t'
                                                                      : ' ');
    for (Span line; next_data_line(&reader->text, reader->dialect.comments, &line);)
        TRY(add_neighbours(reader, line, separator, is_sif));
    for (int32_t u = 0; !is_sif && u < reader->listing.vertices; u++) {
        const Span name = names_get(&reader->listing.names, u);
        if (memmem(name.text, name.length, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE))) {
            warn(reader, "'%.*s' is one name, with a no-break space in it", SPAN_FORMAT(name));
            break;
        }
    }
    return remark_on_lookalikes(reader);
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
