/* One run of the solver: reduce, then take turns over the parts until each is closed or time is up.
 */
#pragma once

#include "solve/state.h"

/* A cap is first this many times the cost of the dearest vertex, and grows by this factor. Past a
 * reach of n, no clustering that pays for a capped pair beats the anchor. */
enum { REACH_STEP = 16, MAX_REACH = 1 << 28 };

/* The caller has set the fields up to `is_repeat` that it needs. Settles `labels`, `final_cost` and
 * `final_bound`. Always call solver_free(). */
Status solver_run(Solver *solver, const int32_t *initial);
void solver_free(Solver *solver);
double cost_in_weights(const Solver *solver, const int32_t *labels);
