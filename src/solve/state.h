/* The state of one run of the solver. */
#pragma once

#include "model/checkpoint.h"
#include "model/instance.h"
#include "model/timeline.h"
#include "reduce/reduce.h"
#include "solve/part.h"

typedef struct {
    const Instance *instance;
    const int32_t *initial;  /* or NULL */
    const Rule *extra_rule;  /* or NULL */
    const Checkpoint *saved; /* to resume from, or NULL */
    Timeline *timeline;
    /* Unless it is NULL, this is called from time to time, and at the end. */
    Status (*save)(Context *context, const Instance *instance, const Checkpoint *checkpoint);
} Request;

typedef struct {
    Context *context;
    const Instance *instance;
    const Graph *graph; /* the instance's, or else `rounded` */
    const Request *request;
    Rounded rounded; /* for weights that do not fit: see round_for_anchor() */
    int32_t *anchor, reach;
    bool is_cap_too_low;
    bool is_repeat; /* it starts from the last solver's winner, and not from a checkpoint */
    Backend backend;
    Reduction reduction;
    Part *parts; /* NULL if the job stopped before the graph was reduced */
    int32_t *labels, *node_labels, *scratch;
    int64_t start_cost; /* of the clustering that the reduction started from */
    int64_t cost, lower_bound;
    double offset;                  /* turns a bound for `rounded`, once scaled, into a true one */
    double final_cost, final_bound; /* in the user's weights */
    const char *found_by;
    double saved_at;
    Arena arena;
} Solver;

/* The units of the solver's graph in a weight of 1. */
static inline double solver_scale(const Solver *solver) {
    return solver->anchor ? solver->rounded.scale : solver->instance->weights.scale;
}
