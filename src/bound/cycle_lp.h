/* The cycle LP, for sparse graphs whose unlisted pairs weigh nothing.
 *
 * Every clustering gets some edge wrong on a cycle of positive edges closed by a negative one. So
 * with a multiplier for each such cycle, it costs at least their sum, less what they load on any
 * edge beyond its weight. These cycles are as strong as all others together (Lange, Karrenbauer and
 * Andres, 2018).
 *
 * The multipliers rise by the proximal steps of the star LP, around a good clustering. A round
 * costs a search for a short path at each negative edge, and a few passes over the cycles. No pair
 * is held but the edges. */
#pragma once

#include "bound/forest.h"
#include "model/proof.h"
#include "model/real_graph.h"

typedef struct {
    const Graph *graph;
    int32_t edge_count;
    CycleEdge *edges;
    IntVector negative;     /* edges */
    uint8_t *misses, *wait; /* of each of those: searches in a row that found nothing, and rounds
                               until the next */
    Network network;
    Forest forest;
    double unit;
    float *centre, *target; /* as in the star LP, for z: how wrong the edge is */
    SetList cycles;         /* a negative edge and then a path from its first end, in that order */

    double upper_bound; /* no clustering gains more */
    uint32_t round;
    int64_t work;
    Arena arena;
} CycleLp;

/* Always call cycle_lp_free(). */
Status cycle_lp_start(Context *context, CycleLp *lp, const Graph *graph, const int32_t *labels);
/* Runs one round, and sets `upper_bound`. */
Status cycle_lp_advance(Context *context, CycleLp *lp);
/* Changes the weights of `copy`, which is the LP's graph: an edge turns its sign as far as the LP
 * takes it to be wrong. */
void cycle_lp_reweigh(const CycleLp *lp, RealGraph *copy);
/* Appends the cycles as paths of vertices, which a negative edge closes. False if out of memory. */
bool cycle_lp_save(const CycleLp *lp, SetList *paths);
/* Takes those of the saved paths that are such cycles here, and sets `upper_bound`. `map` gives
 * each saved vertex's number in the graph, or -1. */
Status cycle_lp_resume(Context *context, CycleLp *lp, const SetList *paths, const int32_t *map);
/* The proof of `upper_bound`, or NULL if out of memory. */
Proof *cycle_lp_proof(const CycleLp *lp);
void cycle_lp_free(CycleLp *lp);
