/* A graph in floating point, for searches on true weights and on their contractions. A pair weighs
 * its lift less the repulsion times both sizes, as in model/graph.h. Rows are in no order. */
#pragma once

#include "model/true_weights.h"

typedef struct __attribute__((packed, aligned(4))) {
    int32_t to;
    double lift;
} RealArc;

typedef struct {
    int32_t n;
    int64_t *start;
    RealArc *arcs;
    double *size, repulsion;
    int32_t max_size;
    uint64_t *sources;
    Arena arena;
} RealGraph;

#define FOR_REAL_ARCS(arc, graph, u)                                                               \
    for (const RealArc *arc = (graph)->arcs + (graph)->start[u],                                   \
                       *arc##_end = (graph)->arcs + (graph)->start[(u) + 1];                       \
         (arc) != arc##_end; (arc)++)

/* As sweep_work(). */
static inline int64_t real_sweep_work(const RealGraph *graph) {
    return graph->start[graph->n] + 20 * (int64_t)graph->n;
}

/* These return false when out of memory. Always free the result's arena. */

/* With `weights` NULL, takes the graph's whole numbers. */
bool real_graph_of(RealGraph *real, const Graph *graph, const Weights *weights, int threads);
bool real_contract(RealGraph *coarse, const RealGraph *graph, const int32_t *group, int32_t groups,
                   int threads);
