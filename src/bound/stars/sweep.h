/* One pass over all centres, in parallel.
 *
 * The centres are split into lanes of equal work, and each lane steps on its own copy of the
 * targets. The lanes' changes are added up a few times in each pass. Neighbours lie close in the
 * order, so lanes share few pairs. Their number depends on the graph alone, so the threads change
 * nothing. */
#pragma once

#include "bound/stars/state.h"

typedef struct {
    float *target[MAX_LANES];
    Arena arena;
} Lanes;

/* Copies the targets. False if out of memory. Always free the arena. */
bool lanes_start(const StarLp *lp, Lanes *lanes);
/* Copies them again, after something else has changed them. */
void lanes_reload(const StarLp *lp, const Lanes *lanes);
/* Steps on every star, and drops those that fall to 0. If `separates`, also looks for new ones.
 * Then moves the proximal centre by `pull` of the way to y. False if out of memory. */
bool sweep_stars(Context *context, StarLp *lp, const Lanes *lanes, bool separates, float pull);
/* Cuts the centres into pieces of about equal work. Piece i is from first[i] to first[i + 1]. */
void split_by_work(const int64_t *work, int32_t n, int pieces, int32_t *first);
