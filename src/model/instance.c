#include "model/instance.h"

#include <string.h>

void instance_free(Instance *graph) {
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

static uint64_t hash_word(uint64_t hash, uint64_t word, int bytes) {
    for (int i = 0; i < bytes; i++)
        hash = hash_byte(hash, (uint8_t)(word >> 8 * i));
    return hash;
}

static uint64_t hash_weight(uint64_t hash, const Graph *graph, double weight) {
    uint64_t bits = 0;
    weight += 0.0; /* has one form of zero */
    memcpy(&bits, &weight, sizeof bits);
    return graph->is_weighted ? hash_word(hash, bits, sizeof bits) : hash;
}

const char *instance_hash(const Instance *instance, char text[HASH_TEXT_SIZE]) {
    const Graph *graph = &instance->graph;
    uint64_t hash =
        hash_weight(hash_word(EMPTY_HASH, graph->n, 4), graph, instance->weights.missing);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                hash = hash_weight(hash_word(hash_word(hash, u, 4), arc->to, 4), graph,
                                   true_weight(graph, &instance->weights, u, arc));
        }
    return format_hash(hash, text);
}
