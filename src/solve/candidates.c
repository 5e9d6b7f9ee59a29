#include "solve/candidates.h"

#include "base/partition.h"
#include "bound/stars/export.h"
#include "model/quotas.h"

static const double MIN_REGION_GAP = 0.02, NOTABLE_WEIGHT = 0.02;

Status relaxation_solution(Context *context, const Relaxation *lp, SetList *z) {
    return lp->columns ? lp_solution(context, lp->columns, z)
                       : check_memory(context, export_pairs(lp->stars, z));
}

bool round_by_majority(const Relaxation *lp, const SetList *z, int32_t *labels) {
    const Graph *graph = lp->graph;
    SCOPED(arena_free) Arena arena = {0};
    const double *y = y_of_arcs(graph, z, &arena);
    fill_identity(labels, graph->n);
    for (int32_t u = 0; y && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (y[arc - graph->arcs] > 0.51 && arc_weight(graph, u, arc) > 0)
                unite(labels, u, arc->to);
        }
    (void)label_forest(labels, graph->n);
    return y;
}

/* Labels the regions that z's sets and the clusters connect, and finds by how much z gains more. */
static void find_gaps(const Graph *graph, const SetList *z, const int32_t *labels, int32_t *region,
                      double *gap, int32_t *first, int32_t *size) {
    fill_identity(region, graph->n);
    for (int32_t u = 0; u < graph->n; u++) {
        if (!first[labels[u]])
            first[labels[u]] = u + 1;
        unite(region, u, first[labels[u]] - 1);
    }
    FOR_SETS (set, z) {
        for (int32_t i = 1; set->weight > NOTABLE_WEIGHT && i < set->count; i++)
            unite(region, set_members(z, set)[0], set_members(z, set)[i]);
    }
    (void)label_forest(region, graph->n);
    FOR_SETS (set, z) {
        gap[region[set_members(z, set)[0]]] +=
            set->weight * (double)set_gain(graph, set_members(z, set), set->count);
    }
    for (int32_t u = 0; u < graph->n; u++) {
        gap[region[u]] += (double)graph->repulsion * size[labels[u]] * graph->size[u];
        size[labels[u]] += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            gap[region[u]] -= arc->to < u && labels[arc->to] == labels[u] ? arc->lift : 0;
        }
    }
}

/* A vertex of high dual that is torn evenly has much riding on it. */
static Ranked best_pair_at(const Relaxation *lp, const double *y, const double *dual, int32_t u,
                           double weight) {
    Ranked best = {0, -1};
    FOR_ARCS (arc, lp->graph, u) {
        const double value = y[arc - lp->graph->arcs];
        const double key =
            -(MAX(MIN(value, 1 - value), 0) + 1e-9) * (dual[u] + dual[arc->to] + 1) * weight;
        if (arc->to > u && arc_weight(lp->graph, u, arc) > 0 && key < best.key &&
            is_allowed_pair(lp->graph, u, arc->to))
            best = (Ranked){key, arc->to};
    }
    return best;
}

bool choose_pair(const Relaxation *lp, const SetList *z, const int32_t *labels, int32_t label_limit,
                 Pair *pair) {
    const Graph *graph = lp->graph;
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    const double *y = y_of_arcs(graph, z, &arena);
    int32_t *region = ARENA_NEW(&arena, int32_t, n),
            *first = ARENA_NEW(&arena, int32_t, label_limit),
            *size = ARENA_NEW(&arena, int32_t, label_limit);
    double *gap = ARENA_NEW(&arena, double, n), least_key = 0;
    const double *dual = lp->stars ? lp->stars->dual : lp->columns->master.dual;
    const bool allocated = !arena.failed;
    if (allocated)
        find_gaps(graph, z, labels, region, gap, first, size);
    for (int32_t u = 0; allocated && u < n; u++) {
        const bool has_gap = gap[region[u]] > MIN_REGION_GAP * graph->typical_weight;
        const Ranked best = best_pair_at(lp, y, dual, u, has_gap ? gap[region[u]] : 1e-4);
        if (best.key < least_key)
            *pair = (Pair){u, best.item};
        least_key = MIN(least_key, best.key);
    }
    return allocated;
}

void relaxation_free(const Relaxation *lp) {
    if (lp->columns)
        lp_free(lp->columns);
    if (lp->stars)
        star_lp_free(lp->stars);
    free(lp->columns);
    free(lp->stars);
}
