/* Which vertices a person should look at first. These are estimates, and prove nothing. */
#pragma once

#include "model/instance.h"

typedef struct {
    int32_t vertex;
    double doubt;      /* from 0 to 1 */
    int32_t mates;     /* the others in its cluster */
    int32_t linked;    /* those that it has a +edge to */
    int32_t next_best; /* the cluster that it would lose least by joining; -1 for none of them */
    double move_cost;  /* what that move adds to the cost */
} Doubt;

/* One for each vertex, the most doubtful first. Labels lie below n. NULL if out of memory. */
Doubt *rank_doubts(const Instance *instance, const int32_t *labels, Arena *arena);
