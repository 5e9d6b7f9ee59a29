#include "model/instance.h"

#include <inttypes.h>

cclp_status cclp_graph_from_edges(cclp_context *context, int32_t vertices, int64_t edges,
                                  const int32_t *endpoints, cclp_graph **graph) {
    *graph = NULL;
    if (vertices < 0 || vertices > MAX_VERTICES || edges < 0 || edges > MAX_EDGES)
        return fail(context, CCLP_ERROR_INPUT, "a graph has 0 to %d vertices and 0 to %d edges",
                    MAX_VERTICES, MAX_EDGES);
    for (int64_t i = 0; i < 2 * edges; i++)
        if (endpoints[i] < 0 || endpoints[i] >= vertices)
            return fail(context, CCLP_ERROR_INPUT, "edge %" PRId64 ": vertex %d is out of range",
                        i / 2, endpoints[i]);
    Instance *instance = calloc(1, sizeof *instance);
    if (!instance || !graph_from_edges(&instance->graph, vertices, endpoints, edges)) {
        cclp_graph_free(instance);
        return out_of_memory(context);
    }
    instance->plus_edges = instance->graph.singleton_cost;
    instance->weights = (Weights){.scale = 1, .missing = -1};
    *graph = instance;
    return CCLP_OK;
}

int32_t cclp_graph_vertices(const cclp_graph *graph) {
    return graph->graph.n;
}

int64_t cclp_graph_plus_edges(const cclp_graph *graph) {
    return graph->plus_edges;
}

void cclp_graph_free(cclp_graph *graph) {
    if (!graph)
        return;
    graph_free(&graph->graph);
    names_free(&graph->names);
    free(graph);
}

Span vertex_name(const Instance *instance, int32_t vertex, char buffer[NUMBER_NAME_SIZE]) {
    if (instance->names.end.size)
        return names_get(&instance->names, vertex);
    size_t at = NUMBER_NAME_SIZE;
    for (int32_t rest = vertex + 1; rest; rest /= 10)
        buffer[--at] = (char)('0' + rest % 10);
    return (Span){buffer + at, NUMBER_NAME_SIZE - at};
}

int32_t find_vertex(const Instance *instance, Span name) {
    if (instance->names.end.size)
        return names_find(&instance->names, name);
    int64_t number = 0;
    const bool known = parse_integer(name, &number) && number >= 1 && number <= instance->graph.n;
    return known ? (int32_t)number - 1 : -1;
}

Status check_labels(Context *context, const Graph *graph, const int32_t *labels) {
    for (int32_t u = 0; u < graph->n; u++)
        if (labels[u] < 0 || labels[u] >= graph->n)
            return fail(context, CCLP_ERROR_INPUT, "vertex %d has label %d, outside 0 to %d", u,
                        labels[u], graph->n - 1);
    return CCLP_OK;
}
