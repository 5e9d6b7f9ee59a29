/* Local search by moving single vertices and merging clusters.
 *
 * A move takes one vertex out and puts it into a neighbouring cluster, or a new one, drawn with
 * odds that grow exponentially with the gain: the heat bath of simulated annealing (Kirkpatrick,
 * Gelatt and Vecchi, 1983). At temperature 0 that is the best move. A sweep costs O(n + m). */
#pragma once

#include "base/random.h"
#include "model/graph.h"

typedef struct {
    int32_t size; /* of the cluster */
    int32_t lift; /* scratch: twice that to the vertex being moved, plus 1 once it is met */
} Cluster;

typedef struct {
    Context *context;
    const Graph *graph;
    Random random;
    int32_t *label, *unused, *nearby;
    int32_t unused_count;
    Cluster *cluster;
    uint8_t *rest; /* sweeps for which a firmly placed vertex is left alone */
    float *odds;
    int64_t work;
} Mover;

void mover_allocate(Mover *mover, Arena *arena, Context *context, const Graph *graph,
                    Random random);
/* Labels lie below n; NULL means singletons. */
void mover_load(Mover *mover, const int32_t *labels);
/* Offers every vertex one move, by heat bath, or greedily at temperature 0. O(n + m). Returns
 * the gain. */
int64_t mover_sweep(Mover *mover, double temperature);
/* Moves and merges while that gains; on a huge graph, for a few sweeps only. */
void mover_descend(Mover *mover);
/* Cools from `hottest` over about `work`, faster if the time limit would cut it, then descends. */
void mover_anneal(Mover *mover, double hottest, int64_t work);
