#include "lp/proximal.h"

#include <math.h>

enum { SWEEPS_PER_STEP = 3 };

static void add_over_set(const SetList *list, size_t j, double amount, double *values) {
    for (int32_t i = 0; j < list->sets.size && i < list->sets.data[j].count; i++)
        values[set_members(list, &list->sets.data[j])[i]] += amount;
}

/* The invariant: dual = centre + step * (load + slack - capacity), where load sums the weights. */
static double sweep(const Proximal *proximal, int32_t rows, Pool *pool, bool all, int64_t *work) {
    double *dual = proximal->dual, error = 0;
    for (size_t j = 0; j < pool->columns.size; j++) {
        Set *set = &pool->sets.sets.data[j];
        if (!all && set->weight == 0)
            continue;
        const int32_t length =
            set->count + (pool->hits.sets.size ? pool->hits.sets.data[j].count : 0);
        const double violation = pool->columns.data[j].gain - price_of_column(pool, j, dual);
        const double shift = MAX(violation / length, -set->weight * proximal->step);
        *work += 8 + length;
        if (shift == 0)
            continue;
        set->weight =
            shift > -set->weight * proximal->step ? set->weight + shift / proximal->step : 0;
        error += fabs(shift) * length;
        add_over_set(&pool->sets, j, shift, dual);
        add_over_set(&pool->hits, j, shift, dual);
    }
    for (int32_t row = 0; row < rows; row++) {
        const double unbounded = dual[row] - proximal->slack[row] * proximal->step;
        dual[row] = MAX(unbounded, 0);
        proximal->slack[row] = (dual[row] - unbounded) / proximal->step;
    }
    *work += rows;
    return error;
}

static double recentre(const Proximal *proximal, int32_t n, const Pool *pool) {
    const int32_t rows = n + cut_count(&pool->cuts);
    double *load = proximal->load, error = 0;
    for (int32_t row = 0; row < rows; row++)
        load[row] = proximal->slack[row] - row_capacity(pool, n, row);
    for (size_t j = 0; j < pool->columns.size; j++)
        if (pool->sets.sets.data[j].weight > 0) {
            add_over_set(&pool->sets, j, pool->sets.sets.data[j].weight, load);
            add_over_set(&pool->hits, j, pool->sets.sets.data[j].weight, load);
        }
    for (int32_t row = 0; row < rows; row++) {
        proximal->dual[row] += proximal->step * load[row];
        error += fabs(load[row]);
    }
    return error;
}

double proximal_improve(Context *context, const Proximal *proximal, const Graph *graph, Pool *pool,
                        int steps, int64_t *work) {
    double error = 0;
    for (int step = 0; step < steps && !(step && should_stop(context)); step++) {
        error = recentre(proximal, graph->n, pool) * graph->typical_weight;
        for (int i = 0; i < SWEEPS_PER_STEP; i++)
            error += sweep(proximal, graph->n + cut_count(&pool->cuts), pool, i == 0, work) /
                     SWEEPS_PER_STEP;
    }
    for (size_t j = 0; j < pool->columns.size; j++)
        pool->columns.data[j].idle =
            pool->sets.sets.data[j].weight > 0 ? 0 : pool->columns.data[j].idle + 1;
    return error;
}
