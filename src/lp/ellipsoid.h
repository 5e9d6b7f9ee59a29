/* A small ellipsoid that holds every violated set of a small, dense graph.
 *
 * With z = (x, 1) for the set's 0-1 vector x, the violation is r - z'Qz. Since x_u^2 = x_u, weight
 * can move between Q's diagonal and its last column. Since x_u x_v >= 0, lowering a pair's entry
 * loses no violated set. Those two freedoms make Q positive definite, which is the dual of the SDP
 * bound. Coordinate ascent on log det Q then shrinks the ellipsoid z'Qz < r, at O(n^2) a step. */
#pragma once

#include "model/proof.h"

/* False if out of memory. */
bool fit_ellipsoid(const Graph *graph, const double *dual, Ellipsoid *ellipsoid, int64_t *work);
