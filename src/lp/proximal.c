#include "lp/proximal.h"

#include <math.h>

enum { SWEEPS_PER_STEP = 3 };

/* The invariant: dual = centre + step * (load + slack - 1), where load sums the weights. */
static double sweep(const Proximal *proximal, int32_t n, Pool *pool, bool all, int64_t *work) {
    double *dual = proximal->dual, error = 0;
    for (size_t j = 0; j < pool->columns.size; j++) {
        Set *set = &pool->sets.sets.data[j];
        if (!all && set->weight == 0)
            continue;
        const double violation = pool->columns.data[j].gain - sum_over_set(&pool->sets, set, dual);
        const double shift = MAX(violation / set->count, -set->weight * proximal->step);
        *work += 8 + set->count;
        if (shift == 0)
            continue;
        set->weight =
            shift > -set->weight * proximal->step ? set->weight + shift / proximal->step : 0;
        error += fabs(shift) * set->count;
        const int32_t *members = set_members(&pool->sets, set);
        for (int32_t i = 0; i < set->count; i++)
            dual[members[i]] += shift;
    }
    for (int32_t u = 0; u < n; u++) {
        const double unbounded = dual[u] - proximal->slack[u] * proximal->step;
        dual[u] = MAX(unbounded, 0);
        proximal->slack[u] = (dual[u] - unbounded) / proximal->step;
    }
    *work += n;
    return error;
}

static double recentre(const Proximal *proximal, int32_t n, const Pool *pool) {
    double *load = proximal->load, error = 0;
    for (int32_t u = 0; u < n; u++)
        load[u] = proximal->slack[u] - 1;
    FOR_SETS (set, &pool->sets) {
        for (int32_t i = 0; set->weight > 0 && i < set->count; i++)
            load[set_members(&pool->sets, set)[i]] += set->weight;
    }
    for (int32_t u = 0; u < n; u++) {
        proximal->dual[u] += proximal->step * load[u];
        error += fabs(load[u]);
    }
    return error;
}

double proximal_improve(Context *context, const Proximal *proximal, const Graph *graph, Pool *pool,
                        int steps, int64_t *work) {
    double error = 0;
    for (int step = 0; step < steps && !(step && should_stop(context)); step++) {
        error = recentre(proximal, graph->n, pool) * graph->typical_weight;
        for (int i = 0; i < SWEEPS_PER_STEP; i++)
            error += sweep(proximal, graph->n, pool, i == 0, work) / SWEEPS_PER_STEP;
    }
    for (size_t j = 0; j < pool->columns.size; j++)
        pool->columns.data[j].idle =
            pool->sets.sets.data[j].weight > 0 ? 0 : pool->columns.data[j].idle + 1;
    return error;
}
