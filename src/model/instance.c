#include "model/instance.h"

#include "model/reading.h"

void instance_free(Instance *graph) {
    if (!graph)
        return;
    graph_free(&graph->graph);
    for (size_t i = 0; i < graph->weights.joined_count; i++)
        mpq_clear(graph->weights.joined[i].exact);
    free(graph->weights.joined);
    names_free(&graph->names);
    if (graph->input)
        input_free(graph->input);
    free(graph->input);
    names_free(&graph->source_names);
    VECTOR_FREE(graph->source_of);
    VECTOR_FREE(graph->listed_as_missing);
    free(graph);
}

Span vertex_name(const Instance *instance, int32_t vertex, char buffer[NUMBER_NAME_SIZE]) {
    if (instance->names.end.size)
        return names_get(&instance->names, vertex);
    size_t at = NUMBER_NAME_SIZE;
    for (int32_t rest = vertex + !instance->counts_from_zero; rest || at == NUMBER_NAME_SIZE;
         rest /= 10)
        buffer[--at] = (char)('0' + rest % 10);
    return (Span){buffer + at, NUMBER_NAME_SIZE - at};
}

int32_t find_vertex(const Instance *instance, Span name) {
    if (instance->names.end.size)
        return names_find(&instance->names, name);
    int64_t number = 0;
    const int first = !instance->counts_from_zero;
    const bool known =
        parse_integer(name, &number) && number >= first && number - first < instance->graph.n;
    return known ? (int32_t)number - first : -1;
}

Status check_labels(Context *context, const Graph *graph, const int32_t *labels) {
    for (int32_t u = 0; u < graph->n; u++)
        if (labels[u] < 0 || labels[u] >= graph->n)
            return fail(context, CCLP_ERROR_INPUT, "vertex %d has label %d, outside 0 to %d", u,
                        labels[u], graph->n - 1);
    return CCLP_OK;
}
