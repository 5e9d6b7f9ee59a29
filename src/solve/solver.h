/* The solver: reduce, then take turns over the parts until each is closed or time is up. */
#pragma once

#include "solve/state.h"

/* Settles the `answer`. It does so after a failure too, if `has_labels` is set.
 * Always call solver_free(), and do not move the solver in between. */
Status solver_run(Context *context, const Request *request, Solver *solver);
void solver_free(Solver *solver);
