/* The PACE 2021 format: "p cep VERTICES EDGES", then one edge a line; comments start with c. */
#include "io/graph_formats.h"

#include <inttypes.h>

static bool next_data_line(Text *text, Span *line) {
    while (next_line(text, line))
        if (line->text[0] != 'c' && line->text[0] != 'C')
            return true;
    return false;
}

static bool next_integer(Span *line, int64_t *value) {
    Span word;
    return next_word(line, &word) && parse_integer(word, value);
}

static const char *scan_number(const char *at, int64_t *value) {
    *value = 0;
    for (const char *limit = at + 9; at < limit && *at >= '0' && *at <= '9'; at++)
        *value = *value * 10 + (*at - '0');
    return at;
}

/* Takes a line of the plainest form, which nearly all are, without the general machinery. */
static bool scan_plain_edge(Text *text, int64_t *u, int64_t *v) {
    if (text->rest.length < 24)
        return false;
    const char *space = scan_number(text->rest.text, u), *end = scan_number(space + 1, v);
    end += *end == '\r';
    if (*space != ' ' || *end++ != '\n' || *u == 0 || *v == 0)
        return false;
    text->rest = (Span){end, text->rest.length - (size_t)(end - text->rest.text)};
    text->line++;
    return true;
}

Status read_pace(Text *text, EdgeList *edges) {
    Span line, word;
    int64_t n = 0, promised = 0, seen = 0;
    if (!next_data_line(text, &line) || !next_word(&line, &word) || !span_is(word, "p") ||
        !next_word(&line, &word) || !span_is(word, "cep") || !next_integer(&line, &n) ||
        !next_integer(&line, &promised) || line.length)
        return bad_line(text, "expected the header 'p cep VERTICES EDGES'");
    if (n < 0 || n > MAX_VERTICES || promised < 0 || promised > MAX_EDGES)
        return bad_line(text, "a graph has 0 to %d vertices and 0 to %d edges", MAX_VERTICES,
                        MAX_EDGES);
    edges->vertices = (int32_t)n;
    TRY(check_memory(text->context, VECTOR_RESERVE(edges->plus, MIN(2 * (size_t)promised,
                                                                    text->rest.length / 2))));
    for (int64_t u = 0, v = 0;;) {
        if (!scan_plain_edge(text, &u, &v)) {
            if (!next_data_line(text, &line))
                break;
            const Span whole = line;
            if (!next_integer(&line, &u) || !next_integer(&line, &v) || line.length)
                return bad_line(text, "expected two vertex numbers, not '%.*s'",
                                SPAN_FORMAT(whole));
        }
        if (MIN(u, v) < 1 || MAX(u, v) > n)
            return bad_line(text, "vertex %" PRId64 " is out of the range 1 to %" PRId64,
                            u < 1 || u > n ? u : v, n);
        if (++seen > promised)
            return bad_line(text, "more edges than the %" PRId64 " of the header", promised);
        TRY(add_pair(text, edges, (int32_t)u - 1, (int32_t)v - 1, true));
    }
    if (seen < promised)
        return bad_line(text, "the file ends after %" PRId64 " of its %" PRId64 " edges", seen,
                        promised);
    return CCLP_OK;
}

cclp_status cclp_graph_write(cclp_context *context, const cclp_graph *graph, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "p cep %d %" PRId64 "\n", graph->graph.n, cclp_graph_plus_edges(graph));
    for (int32_t u = 0; u < graph->graph.n; u++)
        FOR_ARCS (arc, &graph->graph, u) {
            if (arc->to > u)
                output_print(&file, "%d %d\n", u + 1, arc->to + 1);
        }
    return output_close(&file);
}
