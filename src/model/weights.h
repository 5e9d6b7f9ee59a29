/* The user's weights, and the whole numbers that the solvers work in.
 *
 * Decimals that fit are scaled by a power of ten, which loses nothing. Other weights are scaled by
 * a power of two and rounded toward zero. No clustering then costs more in whole numbers than it
 * truly does, so every bound carries over. */
#pragma once

#include "model/graph.h"

typedef struct {
    double scale;   /* units of the graph in a weight of 1 */
    double missing; /* the weight of an unlisted pair */
    double *exact;  /* of each arc, if the graph's are rounded; it lives in the graph's arena */
} Weights;

double true_weight(const Graph *graph, const Weights *weights, int32_t u, const Arc *arc);

typedef struct {
    double cut, inside; /* positive weight between clusters, and negative weight within */
    double total;
} Cost;

/* Labels lie below n; `scratch` holds n numbers, and receives the sizes of the clusters. */
Cost true_cost(const Graph *graph, const Weights *weights, const int32_t *labels, int32_t *scratch);
