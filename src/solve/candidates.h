/* Reads a node's fractional solution: pairs worth branching on, and a clustering near it. */
#pragma once

#include "bound/stars/stars.h"
#include "lp/lp.h"

/* A graph with one of its two LPs. */
typedef struct {
    const Graph *graph;
    Lp *columns;
    StarLp *stars;
} Relaxation;

void relaxation_free(const Relaxation *lp);

enum { MAX_CANDIDATES = 6 };

typedef struct {
    int32_t u, v;
} Pair;

typedef struct {
    Pair pairs[MAX_CANDIDATES];
    int count;
} Candidates;

/* Both take y from the stars, or else from z. They return false if out of memory. */

/* Pairs of positive weight, from the regions where the LP gains more than `labels` do. */
bool find_candidates(const Relaxation *lp, const SetList *z, const int32_t *labels,
                     int32_t label_limit, Candidates *candidates);
/* Joins the positive pairs that have y over a half. */
bool round_by_majority(const Relaxation *lp, const SetList *z, int32_t *labels);
