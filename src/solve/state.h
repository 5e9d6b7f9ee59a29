/* The state of one run of the solver. */
#pragma once

#include "model/checkpoint.h"
#include "model/instance.h"
#include "model/timeline.h"
#include "reduce/reduce.h"
#include "solve/mpi/shared_parts.h"
#include "solve/problem.h"
#include "solve/scaled_part.h"

typedef struct {
    Problem *problem;
    const int32_t *initial;  /* of the user's vertices, or NULL */
    const Rule *extra_rule;  /* or NULL */
    const Checkpoint *saved; /* to resume from, or NULL */
    Timeline *timeline;
    bool wants_lp_value; /* of the graph with nothing contracted, and not the best clustering */
    /* Unless it is NULL, this is called from time to time, and at the end. */
    Status (*save)(Context *context, const Instance *instance, const Checkpoint *checkpoint);
} Request;

/* One turn of a method, and the totals after it. */
typedef struct {
    int32_t part;
    MethodId method;
    int64_t work;
    Moment totals;
} TraceRow;

typedef struct {
    Context *context;
    const Instance *instance;
    const Graph *graph;
    const Request *request;
    Backend backend;
    RuleShelf rules;
    Reduction reduction;
    Part *parts; /* NULL if the job stopped before they had all started */
    SharedParts shared;
    ScaledPart *scaled; /* one for each part, if the weights are rounded; else NULL */
    int32_t *labels, *spare_labels, *node_labels, *scratch;
    bool has_labels, is_out_of_rounds, is_out_of_methods, is_within_gap;
    bool has_resumed; /* all of the checkpoint, if there is one */
    MethodSet allowed;
    int32_t unfit_parts; /* that the bound of the options cannot serve */
    VECTOR(TraceRow) trace;
    const char *found_by;
    const char *last_improver; /* of a part, whose weights may be rounded; or NULL */

    /* In the solver's units. They serve the progress line, and prove nothing. */
    double start_cost; /* of the clustering that the reduction started from */
    double rough_cost, rough_bound;
    Moment *counted; /* each part's share of those */

    mpq_t cost, bound; /* in the instance's weights */

    /* The answer to the user's problem, once `has_labels` is set. */
    struct {
        int32_t *labels;
        mpq_t cost, bound;
    } answer;
    double saved_at;
    Arena arena;
} Solver;

/* The solver's units in a weight of 1. Parts with rounded weights each have a unit of their own. */
static inline double solver_scale(const Solver *solver) {
    return solver->instance->weights.are_rounded ? 1 : solver->instance->weights.scale;
}

/* What the graph costs beside its parts' origins. */
static inline double base_cost(const Solver *solver) {
    return !solver->parts   ? solver->start_cost
           : solver->scaled ? 0
                            : (double)solver->reduction.singleton_cost;
}
