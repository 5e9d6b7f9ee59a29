/* The two ends of a run, where the user's problem and the solver's graph meet. */
#pragma once

#include "solve/state.h"

/* Sets the first labels of the solver and of the answer. */
Status find_first_clustering(Solver *solver);
/* Each node takes the cluster of one of its vertices. */
void labels_of_nodes(const Solver *solver, const int32_t *labels, int32_t *of_nodes);
/* Searches modularity in its true weights. Where it is too coarse to bound, that takes the whole
 * run. */
Status search_modularity(Solver *solver);
/* Makes the solver's clustering the answer, unless it is the worse, and carries over the bound. */
Status settle_answer(Solver *solver);
/* Takes a cost and a bound in the user's terms. */
void show_progress(const Solver *solver, Moment now);
/* Adds a row to the trace, if one is wanted. */
Status trace_turn(Solver *solver, int32_t part, MethodId method, int64_t work, Moment totals);
