#include "reduce/twins.h"

#include "base/random.h"

/* Compares the neighbours of u and v, leaving out the two themselves. */
static bool are_twins(const Graph *graph, int32_t u, int32_t v, bool adjacent) {
    if (degree(graph, u) != degree(graph, v) || (find_arc(graph, u, v) != NULL) != adjacent)
        return false;
    const Arc *other = graph->arcs + graph->start[v];
    FOR_ARCS (arc, graph, u) {
        if (arc->to == v)
            continue;
        other += other->to == u;
        if ((other++)->to != arc->to)
            return false;
    }
    return true;
}

bool find_twins(Context *context, const Graph *graph, bool adjacent, int32_t *twin) {
    const int32_t n = graph->n;
    size_t slots = 2;
    while (slots < 2 * (size_t)n)
        slots *= 2;
    SCOPED(arena_free) Arena arena = {0};
    uint64_t *hash = ARENA_NEW(&arena, uint64_t, n);
    int32_t *table = ARENA_NEW(&arena, int32_t, slots); /* a vertex plus 1, or 0 */
    const bool allocated = !arena.failed;
    if (allocated) {
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic, 1024) if (n > 4096)
        for (int32_t u = 0; u < n; u++) {
            hash[u] = adjacent ? scramble((uint64_t)u) : 0;
            FOR_ARCS (arc, graph, u) {
                hash[u] += scramble((uint64_t)arc->to);
            }
        }
        for (int32_t u = 0; u < n; u++) {
            __builtin_prefetch(&table[hash[MIN(u + 16, n - 1)] & (slots - 1)]);
            size_t slot = hash[u] & (slots - 1);
            while (table[slot] && !(hash[table[slot] - 1] == hash[u] &&
                                    are_twins(graph, table[slot] - 1, u, adjacent)))
                slot = (slot + 1) & (slots - 1);
            if (!table[slot])
                table[slot] = u + 1;
            twin[u] = table[slot] - 1;
        }
    }
    return allocated;
}
