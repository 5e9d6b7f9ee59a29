/* One pass over all centres, in parallel.
 *
 * The centres are split into replicas of equal work, and each replica steps on its own copy of the
 * targets. The replicas' changes are added up a few times in each pass. Neighbours lie close in the
 * order, so replicas share few pairs. Their number depends on the graph alone, so the threads
 * change nothing. */
#pragma once

#include "bound/stars/state.h"

typedef struct {
    float *target[MAX_REPLICAS];
    Arena arena;
} Replicas;

/* Copies the targets. False if out of memory. Always free the arena. */
bool replicas_start(const StarLp *lp, Replicas *replicas);
/* Copies them again, after something else has changed them. */
void replicas_reload(const StarLp *lp, const Replicas *replicas);
/* Steps on every star, and drops those that fall to 0. If `separates`, also looks for new ones.
 * Then moves the proximal centre by `pull` of the way to y. False if out of memory. */
bool sweep_stars(Context *context, StarLp *lp, const Replicas *replicas, bool separates,
                 float pull);
/* Cuts the centres into pieces of about equal work. Piece i is from first[i] to first[i + 1]. */
void split_by_work(const int64_t *work, int32_t n, int pieces, int32_t *first);
