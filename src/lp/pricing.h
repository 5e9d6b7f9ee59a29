/* One pass of pricing over all roots, in parallel. The outcome does not depend on the threads. */
#pragma once

#include "model/pool.h"

typedef struct {
    const Graph *graph;
    const Pool *pool;   /* its sets of positive weight start the heuristic, and its cuts count */
    const double *dual; /* multiples of 2^-DUAL_BITS */
    const bool *skip;   /* roots to leave out, or NULL */
    uint32_t round;
    int effort;         /* starts of the tabu search for each root */
    int64_t exact_work; /* for each root; 0 is the heuristic alone */

    SetList *found;
    /* For each root that is not skipped. In an exact pass, dual + violation is feasible. */
    double *violation;
    bool *is_unfinished; /* may be NULL */
    int64_t work;
    int32_t unfinished; /* roots whose violation is only an upper bound */
} Pricing;

/* False if out of memory. */
bool price_roots(Context *context, Pricing *pricing);
