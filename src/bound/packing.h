/* A quick bound for graphs on which exact pricing is out of reach.
 *
 * A star is a centre with +edges to leaves that are pairwise -edges. Any clustering gets all but
 * one of its leaves' worth wrong, so stars that share no pair add up to a lower bound. KaPoCE
 * (Blaesius and others, 2022) bounds this way too. Each edge is tried against a limited number of
 * others, at the cost of a pass over its lower end's arcs. */
#pragma once

#include "model/proof.h"

/* Packs stars greedily, for at most some hundred passes over the graph, and returns the bound on
 * the cost, a multiple of 1/2, or -1 if out of memory. `proof` is NULL, or a new leaf that receives
 * the stars and the dual that they make feasible. */
double pack_stars(Context *context, const Graph *graph, Proof *proof);
