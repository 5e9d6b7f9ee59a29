/* Reads a node's fractional solution: a pair to branch on, and a clustering near it. */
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
/* Fills an empty `z` with sets whose weights add up to y on each pair. Those of stars are the
 * pairs. */
Status relaxation_solution(Context *context, const Relaxation *lp, SetList *z);

typedef struct {
    int32_t u, v;
} Pair;

/* These return false if out of memory. */

/* A pair of positive weight, from a region where the LP gains more than `labels` do. If there is
 * none, `pair` stays as it is. */
bool choose_pair(const Relaxation *lp, const SetList *z, const int32_t *labels, int32_t label_limit,
                 Pair *pair);
/* Joins the positive pairs that have y over a half. */
bool round_by_majority(const Relaxation *lp, const SetList *z, int32_t *labels);
