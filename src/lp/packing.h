/* A quick bound for graphs on which exact pricing is out of reach.
 *
 * A star is a centre with +edges to leaves that are pairwise -edges. Any clustering gets all but
 * one of its leaves' worth wrong, so stars that share no pair add up to a lower bound. */
#pragma once

#include "lp/proof.h"

/* Packs stars greedily, and returns the bound on the cost, or -1 if out of memory. `proof` is NULL,
 * or a new leaf that receives the stars and the dual that they make feasible. */
int64_t pack_stars(Context *context, const Graph *graph, Proof *proof);
/* cycles.c: what pack_stars() does where unlisted pairs weigh nothing. It takes its steps off
 * `*work`, which stays positive if it got to the end. */
int64_t pack_cycles(Context *context, const Graph *graph, int64_t *work, Proof *proof);
static inline int64_t first_cycle_work(const Graph *graph) {
    return MAX(10 * sweep_work(graph), 100000000);
}
