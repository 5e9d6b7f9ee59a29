/* Solves a batch of a tree's subproblems side by side: on the threads, and on any ranks that are
 * idle. A subproblem's LP is sent whole, so where it is solved changes nothing. */
#pragma once

#include "solve/subproblem.h"

typedef struct {
    const Subproblem *parent; /* that `subproblem` is to be started from, or NULL if it goes on */
    Pair pair;
    int32_t penalty;
    Subproblem *subproblem;
} SubproblemTask;

Status run_subproblem_tasks(Context *context, const Part *part, SubproblemTask *tasks,
                            int32_t count);
/* A worker's side. `context` takes on the settings of rank 0. */
Status serve_subproblems(Context *context, int64_t *nodes);
