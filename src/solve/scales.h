/* Methods see only whole numbers. These calls turn what they find into the instance's weights.
 *
 * If the weights fit in whole numbers, all parts share the instance's scale, and a part's figures
 * are exact as they stand. Otherwise each part has a scale of its own: see scaled_part.h. */
#pragma once

#include "solve/state.h"

/* A failure shows in the solver's arena. */
void allocate_scales(Solver *solver);
void free_scales(Solver *solver);
/* Starts part p. `vertex` gives the instance's number of each of its nodes. */
Status start_on_scale(Solver *solver, int32_t p, const int32_t *vertex);
/* Call it after a turn. It may start the part again on a finer scale. */
Status review_scale(Solver *solver, int32_t p);
bool is_part_open(const Solver *solver, int32_t p);
/* The least that part p costs if it gains no more than `gain`, in the solver's units. */
double cost_at_gain(const Solver *solver, int32_t p, double gain);
/* The part's cost and bound in the solver's units, in doubles. They prove nothing. */
Moment estimate_part(const Solver *solver, int32_t p);

/* Call it before the next two. They hold even if it fails. */
Status settle_scales(Solver *solver);
const int32_t *best_labels_of(const Solver *solver, int32_t p);
void add_up_bounds(const Solver *solver, mpq_t bound);
