/* Vertices with the same neighbours, in a plain graph.
 *
 * Some optimum keeps adjacent twins together (Guo, 2009). Of non-adjacent twins of degree d, at
 * most d gain from any cluster, so the others can stand alone. */
#pragma once

#include "model/graph.h"

/* Names each vertex's class after its first vertex. Expected O(n + m); false if out of memory. */
bool find_twins(Context *context, const Graph *graph, bool adjacent, int32_t *twin);
