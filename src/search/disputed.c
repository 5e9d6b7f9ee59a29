#include "search/disputed.h"

#include "base/partition.h"
#include "search/crossover.h"

/* `last` is scratch. */
static void unite_clusters(const int32_t *labels, int32_t n, int32_t *last, int32_t *piece) {
    for (int32_t u = 0; u < n; u++)
        last[labels[u]] = u;
    for (int32_t u = 0; u < n; u++)
        unite(piece, u, last[labels[u]]);
}

/* Adds `sign` times the gain of each piece's clusters. */
static bool add_gains(const Graph *graph, const int32_t *labels, const int32_t *piece, int sign,
                      Arena *arena, int64_t *gain_of_piece) {
    int64_t *gain = ARENA_NEW(arena, int64_t, graph->n);
    int32_t *size = ARENA_NEW(arena, int32_t, graph->n);
    if (arena->failed)
        return false;
    measure_clusters(graph, labels, gain, size);
    for (int32_t u = 0; u < graph->n; u++) {
        gain_of_piece[piece[u]] += sign * gain[labels[u]];
        gain[labels[u]] = 0; /* so that it counts once */
    }
    return true;
}

bool mark_disputed(const Graph *graph, const int32_t *labels, const int32_t *other,
                   bool *is_disputed) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *piece = ARENA_NEW(&arena, int32_t, n), *scratch = ARENA_NEW(&arena, int32_t, n);
    int64_t *difference = ARENA_NEW(&arena, int64_t, n);
    bool allocated = !arena.failed;
    if (allocated) {
        fill_identity(piece, n);
        unite_clusters(labels, n, scratch, piece);
        unite_clusters(other, n, scratch, piece);
        (void)label_forest(piece, n);
        allocated = add_gains(graph, labels, piece, 1, &arena, difference) &&
                    add_gains(graph, other, piece, -1, &arena, difference);
        for (int32_t u = 0; u < n; u++)
            is_disputed[u] |= difference[piece[u]] != 0;
    }
    return allocated;
}
