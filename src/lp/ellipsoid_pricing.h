/* Exact pricing for small, dense graphs without structure, where bounds that add up positive
 * weights prune almost nothing.
 *
 * It visits the 0-1 points of an ellipsoid that holds every violated set (Fincke and Pohst, 1985).
 * The ellipsoid's rows are triangular, so each vertex that is decided fixes one more square. All is
 * in whole numbers. The points grow exponentially: a pass takes milliseconds at 60 vertices, and
 * seconds at 80. */
#pragma once

#include "lp/pricing.h"
#include "model/proof.h"

/* An exact pass that fills `found`, `unfinished` and `work`. If the first two are empty, the dual
 * is feasible, and `ellipsoid` shows it. False if out of memory. */
bool price_by_ellipsoid(Context *context, Pricing *pricing, Ellipsoid *ellipsoid);
