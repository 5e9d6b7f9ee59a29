/* Finds a faction inside a large cluster, which no move of a vertex or a group could grow.
 *
 * A split gains if s'Ws is larger for its signs s than for all ones. Leading eigenvectors of the
 * cluster's signed weights W relax that (Newman, 2006), and some steps of the power method give a
 * random mix of them. The vertices at one end of that vector start a new cluster, which moves then
 * grow or dissolve. It is kept only if it gains. */
#pragma once

#include "search/real_moves.h"

/* Tries one cluster, drawn by its size. No clusters may be counted. False if out of memory. */
bool split_cluster(RealMover *mover, const RealGraph *graph, int32_t *labels);
