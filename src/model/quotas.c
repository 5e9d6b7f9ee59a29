#include "model/quotas.h"

bool count_misfits(const Graph *graph, const int32_t *labels, int64_t *count) {
    *count = 0;
    if (!has_quotas(graph))
        return true;
    Load *loads = calloc((size_t)graph->n + 1, sizeof *loads);
    for (int32_t u = 0; loads && u < graph->n; u++)
        *count += !add_to_load(graph, u, &loads[labels[u]]);
    const bool allocated = loads;
    free(loads);
    return allocated;
}

/* Each cluster is named after its first vertex, which leaves the others' numbers free. */
bool enforce_quotas(const Graph *graph, int32_t *labels) {
    if (!has_quotas(graph))
        return true;
    SCOPED(arena_free) Arena arena = {0};
    Load *loads = ARENA_NEW(&arena, Load, graph->n);
    int32_t *first = ARENA_NEW(&arena, int32_t, graph->n);
    const bool allocated = !arena.failed;
    for (int32_t u = 0; allocated && u < graph->n; u++) {
        const int32_t cluster = labels[u];
        if (!loads[cluster].size)
            first[cluster] = u;
        labels[u] = add_to_load(graph, u, &loads[cluster]) ? first[cluster] : u;
    }
    return allocated;
}
