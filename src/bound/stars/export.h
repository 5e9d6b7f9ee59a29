/* The star LP's state, in the caller's numbers of the vertices. These return false when out of
 * memory. */
#pragma once

#include "bound/stars/state.h"
#include "model/checkpoint.h"

/* Replaces `stars`. Their members do not ascend until they are copied. */
bool export_stars(const StarLp *lp, SetList *stars);
/* Gives a leaf the terms of the last refresh. */
bool export_proof(const StarLp *lp, Proof *proof);
/* Always call snapshot_free(). */
bool export_snapshot(const StarLp *lp, StarSnapshot *snapshot);
/* The same with the multipliers of the best limit, if they were kept. */
bool export_best_snapshot(const StarLp *lp, StarSnapshot *snapshot);
/* Adds the pairs with y > 0, weighted by that, as smoothed over the last rounds. */
bool export_pairs(const StarLp *lp, SetList *pairs);
