/* The public calls on graphs and labels. */
#include "io/encoding.h"
#include "io/graph/graph_file.h"
#include "io/graph/graph_writers.h"
#include "io/labels_file.h"
#include "io/rows.h"
#include "jobs/outputs.h"
#include "model/pairs.h"

#include <inttypes.h>
#include <string.h>

cclp_status cclp_graph_read(cclp_context *context, const char *path, cclp_graph **graph) {
    TRY(read_graph_file(context, path, graph));
    (*graph)->source = file_id(path);
    return CCLP_OK;
}

cclp_status cclp_graph_write(cclp_context *context, const cclp_graph *graph, const char *path) {
    return write_pace_file(context, graph, path);
}

cclp_status cclp_graph_convert(cclp_context *context, const cclp_graph *graph, const char *path) {
    /* Converting a graph in place is for the caller to want. */
    TRY(CHECK_OUTPUTS(context, SOURCES({0}), path, context->options.names));
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), context->options.names));
    return write_graph_file(context, graph, path);
}

void cclp_graph_free(cclp_graph *graph) {
    instance_free(graph);
}

cclp_status cclp_labels_read(cclp_context *context, const cclp_graph *graph, const char *path,
                             int32_t *labels) {
    return read_labels_file(context, graph, path, labels);
}

cclp_status cclp_labels_write(cclp_context *context, const cclp_graph *graph, const int32_t *labels,
                              const char *path) {
    return cclp_labels_write_ids(context, graph, labels, NULL, path);
}

cclp_status cclp_labels_write_ids(cclp_context *context, const cclp_graph *graph,
                                  const int32_t *labels, const char *const *ids, const char *path) {
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), path));
    return write_labels_file(context, graph, labels, ids, path);
}

int32_t cclp_graph_find_vertex(const cclp_graph *graph, const char *name) {
    return find_vertex(graph, span_of(name));
}

int32_t cclp_graph_vertices(const cclp_graph *graph) {
    return graph->graph.n;
}

int64_t cclp_graph_plus_edges(const cclp_graph *graph) {
    return graph->plus_edges;
}

static Status check_edges(Context *context, int32_t vertices, int64_t edges,
                          const int32_t *endpoints, const double *weights) {
    if (vertices < 0 || vertices > MAX_VERTICES || edges < 0 || edges > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT, "a graph has 0 to %d vertices and 0 to %d edges",
                    MAX_VERTICES, MAX_EDGES);
    for (int64_t i = 0; i < 2 * edges; i++)
        if (endpoints[i] < 0 || endpoints[i] >= vertices)
            return fail(context, CCLP_ERROR_INPUT, "edge %" PRId64 ": vertex %d is out of range",
                        i / 2, endpoints[i]);
    for (int64_t i = 0; weights && i < edges; i++)
        if (!is_usable_value(above_threshold(&context->options, weights[i])))
            return fail(context, CCLP_ERROR_INPUT,
                        "edge %" PRId64 ": the weight %g is " WEIGHT_RANGE, i, weights[i]);
    return CCLP_OK;
}

cclp_status cclp_graph_from_edges(cclp_context *context, int32_t vertices, int64_t edges,
                                  const int32_t *endpoints, cclp_graph **graph) {
    *graph = NULL;
    TRY(check_edges(context, vertices, edges, endpoints, NULL));
    /* With no values, the plain builder drops loops and overwrites nothing. */
    return instance_from_pairs(
        context, &(PairList){vertices, (int32_t *)endpoints, NULL, edges, .missing = -1},
        &(PairCounts){0}, graph);
}

cclp_status cclp_graph_from_values(cclp_context *context, int32_t vertices, int64_t edges,
                                   const int32_t *endpoints, const double *values,
                                   cclp_graph **graph) {
    *graph = NULL;
    const Options *options = &context->options;
    TRY(check_value_options(context, options));
    TRY(check_edges(context, vertices, edges, endpoints, values));
    Arena arena = {0};
    PairList pairs = {vertices,
                      ARENA_NEW(&arena, int32_t, 2 * edges),
                      ARENA_NEW(&arena, double, edges),
                      0,
                      options->weighted || counts_parallel_edges(options, values),
                      isnan(options->missing) ? -1 : options->missing,
                      (Repeats)options->repeats,
                      options->threshold};
    for (int64_t i = 0; !arena.failed && i < edges; i++) {
        pairs.ends[2 * pairs.count] = endpoints[2 * i];
        pairs.ends[2 * pairs.count + 1] = endpoints[2 * i + 1];
        pairs.values[pairs.count] = values ? above_threshold(options, values[i]) : 1;
        pairs.count += endpoints[2 * i] != endpoints[2 * i + 1];
    }
    PairCounts counts = {0};
    warn_for_modularity(context, &pairs, edges - pairs.count);
    const Status status = arena.failed ? out_of_memory(context)
                                       : instance_from_pairs(context, &pairs, &counts, graph);
    arena_free(&arena);
    if (status == CCLP_OK)
        (*graph)->counts_from_zero = true;
    if (status == CCLP_OK && counts.conflicts && !options->repeats)
        note(context,
             "warning: %" PRId64
             " pairs have both signs and stay +edges; the option repeats chooses otherwise",
             counts.conflicts);
    return status;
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

cclp_status cclp_number_texts(cclp_context *context, int64_t rows, const char *const text[2],
                              const int64_t *const starts[2], int32_t *ends, int64_t *firsts,
                              int32_t *count) {
    if (rows < 0 || rows > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT, "a table may have up to %d rows", MAX_EDGES);
    Names names = {0};
    bool allocated = true;
    *count = 0;
    for (int64_t done = 0; allocated && done < 2 * rows; done += NAME_BATCH) {
        const int size = (int)MIN(2 * rows - done, NAME_BATCH);
        Span cells[NAME_BATCH];
        for (int i = 0; i < size; i++) {
            const int64_t *start = starts[i % 2] + (done + i) / 2;
            cells[i] = (Span){text[i % 2] + start[0], (size_t)(start[1] - start[0])};
        }
        names_find_all(&names, cells, size, ends + done);
        for (int64_t at = done; allocated && at < done + size; at++) {
            ends[at] = ends[at] < 0 ? names_add(&names, cells[at - done]) : ends[at];
            allocated = ends[at] >= 0;
            if (ends[at] == *count)
                firsts[(*count)++] = at;
        }
    }
    names_free(&names);
    return check_memory(context, allocated);
}

cclp_status cclp_find_columns(cclp_context *context, const char *csv, int32_t columns[3]) {
    int32_t all[5] = {0};
    TRY(cclp_find_columns_and_sources(context, csv, all));
    memcpy(columns, all, 3 * sizeof *columns);
    return CCLP_OK;
}

cclp_status cclp_find_columns_and_sources(cclp_context *context, const char *csv,
                                          int32_t columns[5]) {
    return find_table_columns(context, span_of(csv), columns);
}
