/* Solves an instance. Weights that fit in whole numbers take one run of the solver. Rounded weights
 * prove only their anchor optimal, so each run's winner becomes the anchor of another. */
#pragma once

#include "solve/solver.h"

typedef struct {
    Solver runs[2];
    Solver *best;
} Solvers;

/* Always call solvers_free(), and do not move the solvers in between. */
Status solve_instance(Context *context, const Request *request, Solvers *solvers);
void solvers_free(Solvers *solvers);
