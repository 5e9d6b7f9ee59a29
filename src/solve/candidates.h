/* Reads a node's fractional solution: pairs worth branching on, and a clustering near it. */
#pragma once

#include "lp/lp.h"

enum { MAX_CANDIDATES = 6 };

typedef struct {
    int32_t u, v;
} Pair;

typedef struct {
    Pair pairs[MAX_CANDIDATES];
    int count;
} Candidates;

/* Both take y from the stars where those hold the bound, and else from z. False if out of memory.
 */

/* Pairs of positive weight, from the regions where the LP gains more than `labels` do. */
bool find_candidates(const Lp *lp, const SetList *z, const int32_t *labels, int32_t label_limit,
                     Candidates *candidates);
/* Joins the positive pairs that have y over a half. */
bool round_by_majority(const Lp *lp, const SetList *z, int32_t *labels);
