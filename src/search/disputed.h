/* Where good clusterings disagree.
 *
 * The clusters of two clusterings that overlap form pieces, within which either can replace the
 * other. Most pieces are equal, or tie. The rest are where the graph is hard, and are often so
 * small a part of it that a search of them alone gets many times as far. */
#pragma once

#include "model/graph.h"

/* Marks the vertices of the pieces in which the two gain differently. False if out of memory. */
bool mark_disputed(const Graph *graph, const int32_t *labels, const int32_t *other,
                   bool *is_disputed);
