/* The best clustering made of whole clusters from two parents.
 *
 * Clusters conflict when they share a vertex, and conflicts run only between the parents, so this
 * is a heaviest independent set in a bipartite graph: one minimum cut, by Dinic's (1970) method.
 * Each of its few phases costs O(n), after one pass over the graph. */
#pragma once

#include "model/graph.h"

/* Replaces `labels` by a clustering at least as good as both it and `other`. Ties go to `other`.
 * False if out of memory. */
bool cross_over(Context *context, const Graph *graph, int32_t *labels, const int32_t *other);
/* Adds each cluster's gain and size to those arrays, which start as zeros. */
void measure_clusters(const Graph *graph, const int32_t *label, int64_t *gain, int32_t *size);
