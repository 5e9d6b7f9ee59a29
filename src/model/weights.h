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
    int64_t unlisted_inside;
} Cost;

/* Labels lie below n; `scratch` holds n numbers, and receives the sizes of the clusters. */
Cost true_cost(const Graph *graph, const Weights *weights, const int32_t *labels, int32_t *scratch);

/* a + b, without the binary error that would turn a sum of short decimals into a long one. */
double add_decimals(double a, double b);

/* Gives a plain graph weights. `exact` has one for each arc, and lives in the graph's arena. */
void assign_weights(Graph *graph, double *exact, double missing, Weights *weights);

/* Rounds again for the sake of one clustering, the anchor: down inside its clusters and up between
 * them. No change to it then gains more in truth than in whole numbers, so if it is optimal for
 * `rounded`, it is optimal. False if out of memory. */
bool round_for_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                      Graph *rounded);
/* Turns a bound on the cost in `rounded` into one in the true weights. `scratch` holds n numbers.
 */
double bound_by_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                       const Graph *rounded, int64_t bound, int32_t *scratch);
