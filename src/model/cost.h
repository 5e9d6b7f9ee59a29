/* The exact cost of a clustering, in the user's weights. */
#pragma once

#include "base/exact_sum.h"
#include "model/sets.h"
#include "model/true_weights.h"

static inline void sum_add_weight(ExactSum *sum, const Graph *graph, const Weights *weights,
                                  const Arc *arc) {
    if (is_joined(graph, weights, arc))
        mpq_add(sum->spilled, sum->spilled, joined_of(graph, weights, arc)->exact);
    else
        sum_add(sum, true_weight(graph, weights, arc));
}

typedef struct {
    mpq_t cut, inside; /* positive weight between clusters, and negative weight within */
    mpq_t total;
    int64_t unlisted_inside;
} Cost;

/* Labels lie below n; `scratch` holds n numbers, and receives the sizes of the clusters. Always
 * call cost_clear(). */
void find_cost(const Graph *graph, const Weights *weights, const int32_t *labels, int32_t *scratch,
               Cost *cost);
void cost_clear(Cost *cost);
/* The same, for the total alone. */
void find_total_cost(const Graph *graph, const Weights *weights, const int32_t *labels,
                     int32_t *scratch, mpq_t total);
/* The cost of a solution of the LP, in doubles. False if out of memory. */
bool fractional_cost(const Graph *graph, const Weights *weights, const SetList *z, double *cost);
/* A number of the graph's units, in the user's weights. */
void unscale(const Weights *weights, int64_t units, mpq_t weight);
