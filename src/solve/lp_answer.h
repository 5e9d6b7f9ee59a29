/* The answer of a run that wants the LP's value, in the user's vertices and weights. */
#pragma once

#include "solve/state.h"

typedef struct {
    SetList z;
    double value; /* of z */
    double bound; /* proved: no solution of the LP has a lower value */
    SolutionState state;
} LpAnswer;

/* Always free the sets of `z`. */
Status gather_lp_answer(const Solver *solver, LpAnswer *answer);
