/* Compares annealing on a back end with the scalar reference. */
#pragma once

#include "backend/backend.h"
#include "round/plan.h"

/* Polished trials of the plan's rule. These clear `*same` if there is a difference. */
Status compare_polish(Context *context, Backend *backend, const Plan *plan, uint32_t count,
                      bool *same);
/* Runs from given labels, in the sparse form and the dense one. */
Status compare_annealing(Context *context, Backend *backend, const Graph *graph, uint32_t count,
                         bool *same);
