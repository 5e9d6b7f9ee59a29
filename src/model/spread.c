#include "model/spread.h"

#include <math.h>

static int bin_of_x(double x) {
    if (x < NEGLIGIBLE_WEIGHT)
        return 0;
    if (x > 1 - NEGLIGIBLE_WEIGHT)
        return X_BINS - 1;
    return MIN(1 + (int)(10 * (x + NEGLIGIBLE_WEIGHT)), X_BINS - 2);
}

static void count_sets(const SetList *z, bool *is_fractional, Spread *spread) {
    FOR_SETS (set, z) {
        if (set->count < 2)
            continue;
        const bool is_own_fractional = is_fractional_set(set);
        spread->largest_set = MAX(spread->largest_set, set->count);
        spread->mass_by_size[is_own_fractional][ilogb(set->count - 1)] += set->weight * set->count;
        for (int32_t i = 0; is_own_fractional && i < set->count; i++) {
            spread->fractional_vertices += !is_fractional[set_members(z, set)[i]];
            is_fractional[set_members(z, set)[i]] = true;
        }
    }
}

bool find_spread(const Graph *graph, const SetList *z, Spread *spread) {
    *spread = (Spread){0};
    SCOPED(arena_free) Arena arena = {0};
    const double *y = y_of_arcs(graph, z, &arena);
    bool *is_fractional = ARENA_NEW(&arena, bool, graph->n);
    const bool allocated = !arena.failed;
    if (allocated)
        count_sets(z, is_fractional, spread);
    for (int32_t u = 0; allocated && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u && arc_weight(graph, u, arc) > 0)
                spread->edges_by_x[bin_of_x(1 - y[arc - graph->arcs])]++;
        }
    return allocated;
}
