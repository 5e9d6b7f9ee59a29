/* Finds the cuts of model/cuts.h that the master's solution violates: the best of three or five
 * vertices at each vertex, and each odd component of the fractional sets. Unlike the regions of a
 * branching tree, whose sizes multiply, the gains of cuts add up. */
#pragma once

#include "lp/state.h"

/* Adds cuts and drops slack ones, unless the LP is plain or its last rounds of cuts gained too
 * little. */
Status add_cuts(Context *context, Lp *lp, int64_t known_gain, bool *has_added);
