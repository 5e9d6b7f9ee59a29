#include "reduce/locality.h"

#include "base/partition.h"

/* A graph that fits in the cache, or has stopped shrinking, gains nothing from more levels. */
enum { FEW_VERTICES = 4, MAX_LEVELS = 8 };

/* Returns how many groups there are. */
static int32_t join_neighbours(const Graph *graph, const double *volume, int32_t *group) {
    fill_identity(group, graph->n);
    for (int32_t u = 0; u < graph->n; u++) {
        int32_t partner = u;
        double best = 0;
        FOR_ARCS (arc, graph, u) {
            if (arc->lift > best * volume[arc->to]) {
                best = arc->lift / volume[arc->to];
                partner = arc->to;
            }
        }
        unite(group, u, partner);
    }
    return label_forest(group, graph->n);
}

static bool order_level(const Graph *graph, const double *volume, int level, int32_t *place) {
    const int32_t n = graph->n;
    fill_identity(place, n);
    if (n <= FEW_VERTICES || level == MAX_LEVELS)
        return true;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *group = ARENA_NEW(&arena, int32_t, n), *group_place = ARENA_NEW(&arena, int32_t, n);
    double *group_volume = ARENA_NEW(&arena, double, n);
    SCOPED(graph_free) Graph coarse = {0};
    bool allocated = !arena.failed;
    if (allocated) {
        const int32_t groups = join_neighbours(graph, volume, group);
        for (int32_t u = 0; u < n; u++)
            group_volume[group[u]] += volume[u];
        allocated = graph_contract(&coarse, graph, group, groups) &&
                    order_level(&coarse, group_volume, level + 1, group_place);
        for (int32_t u = 0; allocated && u < n; u++)
            group[u] = group_place[group[u]];
        const Groups order = allocated ? group_by_label(&arena, group, n, groups) : (Groups){0};
        allocated &= !arena.failed;
        for (int32_t i = 0; allocated && i < n; i++)
            place[order.items[i]] = i;
    }
    return allocated;
}

bool order_for_locality(const Graph *graph, int32_t *place) {
    double *volume = calloc((size_t)graph->n + 1, sizeof *volume);
    for (int32_t u = 0; volume && u < graph->n; u++) {
        volume[u] = 1;
        FOR_ARCS (arc, graph, u) {
            volume[u] += MAX(arc->lift, 0);
        }
    }
    const bool allocated = volume && order_level(graph, volume, 0, place);
    free(volume);
    return allocated;
}
