/* Works out every residual exactly, row by row, from the weights and the multipliers.
 *
 * That gives the dual and its upper bound. It also shows which pairs have come near enough to y > 0
 * to be held, and which can be dropped. The pairs among a star's leaves are visited, but not
 * stored, so the time is the sum of the stars' squared sizes and the memory only that of the pairs
 * that are held. */
#pragma once

#include "bound/stars/state.h"

/* Sets `dual` and `upper_bound`, and builds the table of pairs and the stars' lists anew. False if
 * out of memory. If the job must stop, it may set `upper_bound` to infinity, and leaves no state to
 * go on from.
 */
bool refresh_stars(Context *context, StarLp *lp);
