/* The user's instance and objective, and the graph that the solver is given for them. */
#pragma once

#include "model/whole_modularity.h"
#include "reduce/merges.h"

typedef struct {
    const Instance *original, *instance; /* the same, unless there are merges or modularity */
    Merges merges;
    Modularity modularity; /* its instance is NULL under the plain objective */
    WholeModularity whole;
    mpq_t offset, unit; /* a bound b on `instance` proves offset + b * unit for the user */
    bool is_prepared;
} Problem;

/* Until it is prepared, `instance` is the original. Always call problem_free(). */
Status problem_start(Context *context, const Instance *original, Problem *problem);
/* Merges vertices, or puts modularity into whole numbers. If the job must stop, it may do nothing.
 */
Status problem_prepare(Context *context, Problem *problem);
/* The same, whatever the clock says. */
Status problem_prepare_whole(Context *context, Problem *problem);
/* The true weights of the solver's vertices, for a search. Always free the result's arena. */
Status problem_real_graph(Context *context, const Problem *problem, RealGraph *real);
void problem_free(Problem *problem);
/* The exact cost of a clustering of the original. */
Status problem_cost(Context *context, const Problem *problem, const int32_t *labels, mpq_t cost);

static inline bool is_modularity(const Problem *problem) {
    return problem->modularity.instance;
}

/* The solver's vertex for one of the user's. */
static inline int32_t solver_vertex(const Problem *problem, int32_t vertex) {
    return problem->merges.merged ? problem->merges.node[vertex] : vertex;
}

/* An estimate of a cost in the solver's graph, for the user. */
static inline double users_cost(const Problem *problem, double cost) {
    return mpq_get_d(problem->offset) + cost * mpq_get_d(problem->unit);
}
