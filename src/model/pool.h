/* The columns of the restricted LP, without repeats. A set's weight is its z. */
#pragma once

#include "model/sets.h"

typedef struct {
    double gain;
    uint64_t hash;
    int32_t idle; /* rounds since it last mattered */
    bool basic;
} Column;

typedef struct {
    SetList sets;
    VECTOR(Column) columns;
    int32_t *slots; /* open addressing: a column's number plus 1, or 0 */
    size_t slot_count;
} Pool;

/* Adds, with weight 0, each of `sets` that is new and has a positive gain. False if out of memory.
 */
bool pool_add(Pool *pool, const Graph *graph, const SetList *sets);
/* The same, but adds their weights too. */
bool pool_add_weighted(Pool *pool, const Graph *graph, const SetList *sets);
/* Drops the columns idle for more than `max_idle` rounds; the rest keep their order. */
void pool_drop_idle(Pool *pool, int32_t max_idle);
void pool_free(Pool *pool);

static inline double sum_over_set(const SetList *list, const Set *set, const double *values) {
    const int32_t *members = set_members(list, set);
    double sum = 0;
    for (int32_t i = 0; i < set->count; i++)
        sum += values[members[i]];
    return sum;
}
