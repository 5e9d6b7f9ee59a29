/* Column generation (Gilmore and Gomory, 1961): a master over the known sets gives duals, and
 * pricing looks for sets that gain more than their duals.
 *
 * A bound needs duals that no set violates. Let v(r) be the most by which a set whose first vertex
 * is r can be violated. Adding v(r) to the dual of each r then repairs every set at once, so an
 * exact pass yields a bound even if the master is rough, or the search is cut short and v(r) is
 * only an upper estimate. A round costs one master solve and one search around each root. */
#pragma once

#include "lp/state.h"

/* Works until the upper bound is below `known_gain` + 1, the LP converges, or `work` is spent. With
 * EXACT_VALUE it aims at the LP's value, and not just at its integer part. */
Status generate_columns(Context *context, Lp *lp, int64_t work, int64_t known_gain);
