/* Scaling each set down by its worst overload would cost a large set a share of all its gain. So
 * the sets that gain least give way first, and then those that gain most take up any room. */
#include "lp/fit.h"

#include <math.h>

enum { GAIN_CLASSES = 128 };
static const double LEAST_WEIGHT = 1e-5; /* lighter sets would only clutter z */

static double greatest_load(const SetList *sets, const Set *set, const double *load) {
    double most = 0;
    for (int32_t i = 0; i < set->count; i++)
        most = MAX(most, load[set_members(sets, set)[i]]);
    return most;
}

static void add_to_loads(const SetList *sets, const Set *set, double weight, double *load) {
    for (int32_t i = 0; i < set->count; i++)
        load[set_members(sets, set)[i]] += weight;
}

/* Lists the columns in use by their gain, to within a factor of √2, and sums their loads. */
static Groups list_used_columns(const Lp *lp, double *weight, Arena *arena) {
    const Pool *pool = &lp->pool;
    int32_t *gain_class = ARENA_NEW(arena, int32_t, pool->columns.size);
    if (arena->failed)
        return (Groups){0};
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->load[u] = 0;
    for (size_t j = 0; j < pool->columns.size; j++) {
        const Column *column = &pool->columns.data[j];
        gain_class[j] = -1;
        if (column->mean_weight < LEAST_WEIGHT)
            continue;
        gain_class[j] = MIN(ilogb(column->gain * column->gain), GAIN_CLASSES - 1);
        weight[j] = column->mean_weight;
        add_to_loads(&pool->sets, &pool->sets.sets.data[j], weight[j], lp->load);
    }
    return group_by_label(arena, gain_class, (int32_t)pool->columns.size, GAIN_CLASSES);
}

/* `used` ascends by gain. Returns the gain of the new weights. */
static double fit_to_capacity(const Lp *lp, const int32_t *used, int32_t count, double *weight) {
    const SetList *sets = &lp->pool.sets;
    for (int32_t i = 0; i < count; i++) {
        const Set *set = &sets->sets.data[used[i]];
        const double excess = MIN(greatest_load(sets, set, lp->load) - 1, weight[used[i]]);
        if (excess <= 0)
            continue;
        weight[used[i]] -= excess;
        add_to_loads(sets, set, -excess, lp->load);
    }
    double gain = 0;
    for (int32_t i = count - 1; i >= 0; i--) {
        const Set *set = &sets->sets.data[used[i]];
        const double room = 1 - greatest_load(sets, set, lp->load);
        if (room > 0) {
            weight[used[i]] += room;
            add_to_loads(sets, set, room, lp->load);
        }
        gain += weight[used[i]] * lp->pool.columns.data[used[i]].gain;
    }
    return gain;
}

static bool keep_solution(Lp *lp, const double *weight, double gain) {
    const SetList *sets = &lp->pool.sets;
    sets_clear(&lp->solution);
    lp->solution_gain = 0;
    for (size_t j = 0; j < sets->sets.size; j++) {
        const Set *set = &sets->sets.data[j];
        if (weight[j] > 1e-12 && !sets_add_in_order(&lp->solution, set_members(sets, set),
                                                    set->count, MIN(weight[j], 1)))
            return false;
    }
    lp->solution_gain = gain;
    return true;
}

bool fit_mean_weights(Lp *lp, double *gain) {
    SCOPED(arena_free) Arena arena = {0};
    double *weight = ARENA_NEW(&arena, double, lp->pool.columns.size);
    const Groups used = list_used_columns(lp, weight, &arena);
    bool allocated = !arena.failed;
    if (allocated)
        *gain = fit_to_capacity(lp, used.items, used.start[GAIN_CLASSES], weight);
    if (allocated && *gain > lp->solution_gain)
        allocated = keep_solution(lp, weight, *gain);
    lp->work += 3 * (int64_t)lp->pool.sets.members.size;
    return allocated;
}
