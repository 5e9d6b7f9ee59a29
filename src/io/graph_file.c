/* Detects a graph's format, builds the graph and says how it was read. */
#include "io/graph_formats.h"

#include <inttypes.h>
#include <string.h>

Status add_pair(Text *text, EdgeList *edges, int32_t u, int32_t v, bool plus) {
    IntVector *pairs = plus ? &edges->plus : &edges->minus;
    if (u == v) {
        edges->loops++;
        return CCLP_OK;
    }
    if (pairs->size / 2 >= MAX_EDGES)
        return bad_line(text, "more than %d edges", MAX_EDGES);
    return check_memory(text->context, VECTOR_PUSH(*pairs, u) && VECTOR_PUSH(*pairs, v));
}

static bool looks_like_pace(Text text) {
    Span line, first, second;
    while (next_line(&text, &line))
        if (line.text[0] != 'c' && line.text[0] != 'C')
            return next_word(&line, &first) && span_is(first, "p") && next_word(&line, &second) &&
                   (span_is(second, "cep") || span_is(second, "edge"));
    return false;
}

/* Formats that would otherwise pass for an edge list and give the wrong graph. */
static Status refuse_other_formats(Text text) {
    Span line, word;
    if (!next_line(&text, &line) || !next_word(&line, &word))
        return CCLP_OK;
    if (span_is(word, "%%MatrixMarket") || span_is(word, "MULTICUT"))
        return bad_line(&text, "%.*s files are not supported; give PACE or an edge list",
                        SPAN_FORMAT(word));
    return CCLP_OK;
}

static void describe(const Text *text, const EdgeList *edges, const Graph *graph, bool pace) {
    int64_t conflicts = 0;
    for (size_t i = 0; i < edges->minus.size; i += 2)
        conflicts += pair_lift(graph, edges->minus.data[i], edges->minus.data[i + 1]) != 0;
    const int64_t repeats = ((int64_t)edges->plus.size - arc_count(graph)) / 2;
    char dropped[96] = "";
    if (edges->loops || repeats)
        (void)snprintf(dropped, sizeof dropped,
                       "; dropped %" PRId64 " loops and %" PRId64 " repeats", edges->loops,
                       repeats);
    note(text->context, "%s: %s, %d vertices, %" PRId64 " +edges%s%s%s", text->name,
         pace ? "PACE" : "edge list", graph->n, arc_count(graph) / 2, dropped,
         edges->skipped_header ? "; the first row is a header" : "",
         edges->has_signs ? "; the third column gives only the sign" : "");
    if (conflicts)
        note(text->context,
             "%s: %" PRId64 " negative rows name a pair that is also positive; it "
             "stays a +edge",
             text->name, conflicts);
    if (edges->empty_signs)
        note(text->context,
             "%s:%" PRId64 ": the first of %" PRId64 " rows with an empty sign, "
             "which are not +edges",
             text->name, edges->first_empty_line, edges->empty_signs);
}

static Status read_edges(Text *text, EdgeList *edges, bool *pace) {
    const int64_t format = text->context->options.format;
    *pace = format == FORMAT_AUTO ? looks_like_pace(*text) : format == FORMAT_PACE;
    if (*pace)
        return read_pace(text, edges);
    if (format == FORMAT_AUTO)
        TRY(refuse_other_formats(*text));
    return read_edge_list(text, edges);
}

cclp_status cclp_graph_read(cclp_context *context, const char *path, cclp_graph **graph) {
    *graph = NULL;
    InputFile file;
    EdgeList edges = {0};
    bool pace = false;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = read_edges(&file.text, &edges, &pace);
    input_close(&file);
    if (status == CCLP_OK)
        status = cclp_graph_from_edges(context, edges.vertices, (int64_t)edges.plus.size / 2,
                                       edges.plus.data, graph);
    if (status == CCLP_OK) {
        describe(&file.text, &edges, &(*graph)->graph, pace);
        (*graph)->names = edges.names;
    } else {
        names_free(&edges.names);
    }
    VECTOR_FREE(edges.plus);
    VECTOR_FREE(edges.minus);
    return status;
}

void output_vertex(OutputFile *file, const Instance *instance, int32_t vertex, char after) {
    char buffer[NUMBER_NAME_SIZE];
    const Span name = vertex_name(instance, vertex, buffer);
    if (memchr(name.text, ' ', name.length) || memchr(name.text, '\t', name.length))
        output_print(file, "\"%.*s\"", (int)name.length, name.text);
    else
        output_span(file, name);
    output_span(file, (Span){&after, 1});
}

Status known_vertex(const Text *text, const Instance *instance, Span name, int32_t *vertex) {
    *vertex = find_vertex(instance, name);
    if (*vertex >= 0)
        return CCLP_OK;
    if (instance->names.end.size)
        return bad_line(text, "the graph has no vertex '%.*s'", SPAN_FORMAT(name));
    return bad_line(text, "vertex '%.*s' is out of the range 1 to %d", SPAN_FORMAT(name),
                    instance->graph.n);
}
