#include "reduce/atoms.h"

#include "base/random.h"

enum { INVERSE_BETA = 10 };

bool pivot_clustering(const Graph *graph, uint64_t seed, int32_t *labels) {
    int32_t *order = calloc((size_t)graph->n + 1, sizeof *order);
    if (!order)
        return false;
    Random random = random_stream(seed, UINT32_MAX, 0);
    random_permutation(&random, order, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        labels[u] = -1;
    for (int32_t i = 0; i < graph->n; i++) {
        const int32_t pivot = order[i];
        if (labels[pivot] >= 0)
            continue;
        labels[pivot] = pivot;
        FOR_ARCS (arc, graph, pivot) {
            if (labels[arc->to] < 0)
                labels[arc->to] = pivot;
        }
    }
    free(order);
    return true;
}

bool find_atoms(Context *context, const Graph *graph, const int32_t *labels, int32_t *atom) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    int64_t *size = ARENA_NEW(&arena, int64_t, n), *marks = ARENA_NEW(&arena, int64_t, n);
    int32_t *first = ARENA_NEW(&arena, int32_t, n);
    bool *marked = ARENA_NEW(&arena, bool, n);
    const bool allocated = !arena.failed;
    if (allocated) {
        for (int32_t u = 0; u < n; u++)
            size[labels[u]]++;
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic, 1024) if (n > 4096)
        for (int32_t u = 0; u < n; u++) {
            int64_t shared = 1;
            FOR_ARCS (arc, graph, u) {
                shared += labels[arc->to] == labels[u];
            }
            const int64_t difference = degree(graph, u) + 1 + size[labels[u]] - 2 * shared;
            marked[u] = difference * 2 * INVERSE_BETA > size[labels[u]];
        }
        for (int32_t u = n - 1; u >= 0; u--) {
            marks[labels[u]] += marked[u];
            if (!marked[u])
                first[labels[u]] = u;
        }
        for (int32_t u = 0; u < n; u++)
            atom[u] = marked[u] || marks[labels[u]] * 3 * INVERSE_BETA >= size[labels[u]]
                          ? u
                          : first[labels[u]];
    }
    return allocated;
}
