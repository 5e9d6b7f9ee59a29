/* The user's instance and objective, and the graph that the solver is given for them. */
#pragma once

#include "model/modularity.h"
#include "reduce/merges.h"

typedef struct {
    const Instance *original, *instance; /* the same, unless there are merges or modularity */
    Merges merges;
    Modularity modularity; /* its instance is NULL under the plain objective */
    WholeModularity whole;
    mpq_t offset, unit; /* a bound b on `instance` proves offset + b * unit for the user */
} Problem;

/* Always call problem_free(). */
Status problem_start(Context *context, const Instance *original, bool may_merge, Problem *problem);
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
