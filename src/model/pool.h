/* The columns of the restricted LP, without repeats. A set's weight is its z. */
#pragma once

#include "base/random.h"
#include "model/cuts.h"

/* How long a seed of pricing rests, after searches that found nothing. */
typedef struct {
    uint8_t misses, passes;
} Backoff;

typedef struct {
    double gain;
    double mean_weight; /* over the last run of the proximal master */
    uint64_t hash;
    int32_t idle; /* rounds since it last mattered */
    bool basic;
    Backoff backoff;
} Column;

typedef struct {
    SetList sets;
    VECTOR(Column) columns;
    Cuts cuts; /* their rows follow those of the vertices */
    SetList
        hits; /* of each column: the row of a cut, once for each two members; empty without cuts */
    int32_t *slots; /* open addressing: a column's number plus 1, or 0 */
    size_t slot_count;
} Pool;

/* Adds, with weight 0, each of `sets` that is new and has a positive gain. False if out of memory.
 */
bool pool_add(Pool *pool, const Graph *graph, const SetList *sets);
/* The same, but adds their weights too. */
bool pool_add_weighted(Pool *pool, const Graph *graph, const SetList *sets);
bool pool_has(const Pool *pool, const int32_t *members, int32_t count);
/* Adds a set that is new and allowed, with weight 0. False if out of memory. */
bool pool_add_column(Pool *pool, const int32_t *members, int32_t count, double gain);
/* For each of `n` vertices, one of its columns, drawn by weight; -1 if it has none. */
int32_t *pool_draw_columns(const Pool *pool, int32_t n, Random *random, Arena *arena);
/* Drops the columns idle for more than `max_idle` rounds; the rest keep their order. */
void pool_drop_idle(Pool *pool, int32_t max_idle);
/* Brings `hits` up to date, for `n` vertices. False if out of memory. */
bool pool_find_hits(Pool *pool, int32_t n);
void pool_free(Pool *pool);

static inline double sum_over_set(const SetList *list, const Set *set, const double *values) {
    const int32_t *members = set_members(list, set);
    double sum = 0;
    for (int32_t i = 0; i < set->count; i++)
        sum += values[members[i]];
    return sum;
}

/* The sum of the duals of a column's rows. */
static inline double price_of_column(const Pool *pool, size_t j, const double *dual) {
    return sum_over_set(&pool->sets, &pool->sets.sets.data[j], dual) +
           (pool->hits.sets.size ? sum_over_set(&pool->hits, &pool->hits.sets.data[j], dual) : 0);
}

/* The right side of a row, for `n` vertices. */
static inline int32_t row_capacity(const Pool *pool, int32_t n, int32_t row) {
    return row < n ? 1 : pool->cuts.list.sets.data[row - n].count / 2;
}
