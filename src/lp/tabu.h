/* Heuristic pricing: tabu search (Glover, 1989) over the sets of a neighbourhood.
 * Each move adds or drops the best vertex that has not moved lately, at a cost linear in the
 * neighbourhood. */
#pragma once

#include "base/random.h"
#include "lp/neighbourhood.h"

typedef struct {
    float *margin, *side, *size; /* w(v, S) - dual(v); -1 inside S and +1 outside */
    int32_t *free_at;
    int32_t *members; /* in: the start; out: the best set. In local numbers. */
    int32_t count;
    bool is_rooted; /* or else vertex 0 may leave like any other */
} Tabu;

void tabu_allocate(Tabu *tabu, Arena *arena, int32_t n);
/* Returns the violation of the best set seen, in single precision. */
double tabu_search(Tabu *tabu, Neighbourhood *near, Random *random, int32_t patience);
