/* The first half of the paper's preclustering (its section 3): a starting clustering and atoms.
 * The graph must be plain. */
#pragma once

#include "model/graph.h"

/* Pivot (Ailon, Charikar and Newman, 2008): 3-approximate in expectation. O(n + m). */
bool pivot_clustering(const Graph *graph, uint64_t seed, int32_t *labels);
/* Names each vertex's atom after its first vertex. No optimum splits an atom, whatever the
 * `labels` are. O(n + m). Both return false when out of memory. */
bool find_atoms(Context *context, const Graph *graph, const int32_t *labels, int32_t *atom);
