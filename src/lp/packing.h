/* A quick bound for graphs on which exact pricing is out of reach.
 *
 * A star is a centre with +edges to leaves that are pairwise -edges. Any clustering gets all but
 * one of its leaves' worth wrong, so stars that share no pair add up to a lower bound. */
#pragma once

#include "model/graph.h"

/* Packs stars greedily. If `stars` is not NULL it receives, for each, its weight, its number of
 * leaves, its centre and its leaves. Returns the bound on the cost, or -1 if out of memory. */
int64_t pack_stars(Context *context, const Graph *graph, IntVector *stars);
