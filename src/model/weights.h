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

/* The most that the pairs of one vertex cost, for weights that are rounded. */
double dearest_vertex(const Graph *graph, const Weights *weights, const int32_t *labels,
                      int32_t *scratch);

/* The listed pairs that lose over 1% of their weight in the graph's whole numbers. */
int64_t count_blurred_pairs(const Graph *graph, const Weights *weights);

typedef struct {
    Graph graph;
    double scale; /* its units in a weight of 1 */
    double cap;
} Rounded;

/* Rounds again for the sake of one clustering, the anchor: down inside its clusters and up between
 * them. No change to it then gains more in truth than in whole numbers, so if it is optimal for
 * `rounded`, it is optimal.
 *
 * So that hard constraints do not crowd out the other weights, all are first cut down to a cap:
 * `reach` times the cost of the anchor's dearest vertex, with `reach` at least 2. That leaves the
 * anchor's cost as it is, and raises no other. `scratch` holds n numbers. False if out of memory.
 */
bool round_for_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                      int32_t reach, int32_t *scratch, Rounded *rounded);
/* Turns a bound on the cost in `rounded` into one in the true weights. */
double bound_by_anchor(const Graph *graph, const Weights *weights, const int32_t *anchor,
                       const Rounded *rounded, int64_t bound, int32_t *scratch);
