/* The public calls on graphs and labels. */
#include "api/outputs.h"
#include "io/encoding.h"
#include "io/graph/graph_file.h"
#include "io/graph/graph_writers.h"
#include "io/table/labels_file.h"
#include "io/table/rows.h"

#include <inttypes.h>
#include <string.h>

cclp_status cclp_graph_read(cclp_context *context, const char *path, cclp_graph **graph) {
    TRY(read_graph_file(context, path, graph));
    (*graph)->source = file_id(path);
    return CCLP_OK;
}

cclp_status cclp_graph_write(cclp_context *context, const cclp_graph *graph, const char *path) {
    /* Converting a graph in place is for the caller to want. */
    TRY(CHECK_OUTPUTS(context, SOURCES({0}), AS_ROWS(path), AS_ROWS(context->options.names)));
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), AS_ROWS(context->options.names)));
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
                              const char *const *ids, const char *path) {
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), AS_ROWS(path)));
    return write_labels_file(context, graph, labels, ids, context->options.retired_id, path);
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
                          const int32_t *endpoints, const double *values) {
    if (vertices < 0 || vertices > MAX_VERTICES || edges < 0 || edges > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT, "a graph has 0 to %d vertices and 0 to %d edges",
                    MAX_VERTICES, MAX_EDGES);
    for (int64_t i = 0; i < 2 * edges; i++)
        if (endpoints[i] < 0 || endpoints[i] >= vertices)
            return fail(context, CCLP_ERROR_INPUT, "edge %" PRId64 ": vertex %d is out of range",
                        i / 2, endpoints[i]);
    for (int64_t i = 0; values && i < edges; i++)
        if (isnan(values[i]))
            return fail(context, CCLP_ERROR_INPUT, "edge %" PRId64 ": the value is not a number",
                        i);
    return CCLP_OK;
}

static Status build_from_values(Context *context, int32_t vertices, int64_t edges,
                                const int32_t *endpoints, const double *values, Instance *graph) {
    Input *input = graph->input = calloc(1, sizeof *input);
    TRY(check_memory(context, input));
    input->vertices = vertices;
    graph->id_columns[0] = graph->id_columns[1] = -1;
    TRY(check_memory(context, VECTOR_RESERVE(input->ends, 2 * edges + 1) && input->ends.data &&
                                  (!values || (VECTOR_RESERVE(input->values, edges + 1) &&
                                               input->values.data))));
    for (int64_t i = 0; i < edges; i++) {
        if (endpoints[2 * i] == endpoints[2 * i + 1]) {
            input->loops += !values || values[i] != 0;
            continue;
        }
        input->ends.data[input->ends.size++] = endpoints[2 * i];
        input->ends.data[input->ends.size++] = endpoints[2 * i + 1];
        if (values)
            input->values.data[input->values.size++] = values[i];
    }
    input->asked = reading_of(&context->options);
    input->has_chosen_missing = !isnan(input->asked.missing);
    input->drops_loops = context->options.drop_loops;
    graph->counts_from_zero = true;
    return build_instance(context, graph);
}

cclp_status cclp_graph_from_edges(cclp_context *context, int32_t vertices, int64_t edges,
                                  const int32_t *endpoints, const double *values,
                                  cclp_graph **graph) {
    *graph = NULL;
    TRY(check_edges(context, vertices, edges, endpoints, values));
    TRY(refuse_idle(context, edges && !values && !isnan(context->options.threshold), "threshold",
                    "values"));
    Instance *made = calloc(1, sizeof *made);
    TRY(check_memory(context, made));
    const Status status = build_from_values(context, vertices, edges, endpoints, values, made);
    if (status == CCLP_OK)
        *graph = made;
    else
        instance_free(made);
    return status;
}

int32_t cclp_graph_id_column(const cclp_graph *graph, int end) {
    return end == 0 || end == 1 ? graph->id_columns[end] : -1;
}

int64_t cclp_graph_vertex_name(const cclp_graph *graph, int32_t vertex, char *name, int64_t size) {
    if (vertex < 0 || vertex >= graph->graph.n)
        return -1;
    char buffer[NUMBER_NAME_SIZE];
    const Span own = vertex_name(graph, vertex, buffer);
    return snprintf(name, (size_t)MAX(size, 0), "%.*s", (int)own.length, own.text);
}

const char *cclp_graph_names(const cclp_graph *graph, const size_t **ends) {
    *ends = graph->names.end.data;
    return graph->names.end.size ? graph->names.text.data : NULL;
}

static Status add_name(Context *context, Names *names, Span name) {
    const int32_t vertex = (int32_t)names->end.size;
    if (!span_trim(name).length || name.length >= MAX_NAME_SIZE ||
        text_prefix(name) < name.length || span_has(name, "\r\n"))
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
