/* A run of the solver as one step of another job. It writes no file. */
#pragma once

#include "solve/problem.h"

typedef struct {
    Context context; /* borrows the texts of the job's */
    Problem problem;
    int32_t *labels; /* numbered from 0 */
    int32_t clusters;
    mpq_t cost, bound;
} InnerSolve;

/* Always call inner_free(), and do not move it in between. */
void inner_start(const Context *job, InnerSolve *inner);
/* Takes at most `share` of the job's remaining time. `initial` is labels or NULL. */
Status inner_solve(Context *job, InnerSolve *inner, const Instance *instance,
                   const int32_t *initial, double share);
void inner_free(InnerSolve *inner);
