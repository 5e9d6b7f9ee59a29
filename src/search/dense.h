/* Annealing for dense graphs, after Gao and others (2022).
 *
 * A table holds each vertex's weight to each cluster. The best move of several vertices is then
 * found at once by SIMD, at the cost of a pass over the clusters, and a move that is taken updates
 * two rows. A population of runs starts afresh or from the best so far, and the results are
 * crossed. */
#pragma once

#include "model/graph.h"

/* Whether the graph is dense, and its weights and its matrix fit. */
bool suits_dense_search(const Graph *graph);
/* As improve_clustering(). */
Status improve_densely(Context *context, const Graph *graph, uint32_t round, int64_t work,
                       int32_t *labels);
