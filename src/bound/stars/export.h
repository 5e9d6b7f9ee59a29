/* The star LP's state, in the caller's numbers of the vertices. These return false when out of
 * memory. */
#pragma once

#include "bound/stars/state.h"
#include "model/checkpoint.h"

/* Gives a leaf the terms of the last refresh. */
bool export_proof(const StarLp *lp, Proof *proof);
/* With the latest multipliers, or those of the best upper bound if they are wanted and were kept.
 * Always call snapshot_free(). */
bool export_snapshot(const StarLp *lp, bool wants_best, StarSnapshot *snapshot);
/* Adds the pairs with y > 0, weighted by that, as smoothed over the last iterations. */
bool export_pairs(const StarLp *lp, SetList *pairs);
