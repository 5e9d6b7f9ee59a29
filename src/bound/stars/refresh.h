/* Works out every residual exactly, row by row, from the weights and the multipliers.
 *
 * That gives the dual and its limit. It also shows which pairs have come near enough to y > 0 to be
 * held, and which can be dropped. The pairs among a star's leaves are visited, but not stored, so
 * the time is the sum of the stars' squared sizes and the memory only that of the pairs that are
 * held. */
#pragma once

#include "bound/stars/state.h"

/* Sets `dual` and `limit`, and builds the table of pairs and the stars' lists anew. False if out of
 * memory. If the job must stop, it may set `limit` to infinity, and leaves no state to go on from.
 */
bool refresh_stars(Context *context, StarLp *lp);
