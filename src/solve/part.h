/* One independent part of a reduced graph: its best clustering, its bound, and what the methods
 * that work on it share. */
#pragma once

#include "lp/lp.h"
#include "round/round.h"

enum { MAX_STEPS_PER_ROUND = 8 };

/* The last solution of the LP that was rounded. Until there is one, the clustering stands in. */
typedef struct {
    double lp_gain;
    int64_t rounded_gain, polished_gain; /* of the best trial, before and after local search */
    TrialSample *samples; /* of each rule; kept only for a report, if that solution is fractional */
} LastRounding;

typedef struct {
    const Graph *graph;
    Backend *backend;
    const Rule *extra_rule; /* or NULL */

    double origin, unit; /* a gain g stands for the cost origin - g * unit, in the solver's units */

    int32_t *labels;
    int64_t gain;
    const char *found_by; /* the method that last raised the gain, or NULL */

    int64_t gain_limit;    /* proved for every clustering */
    int64_t relaxed_limit; /* the same without branching, so it also limits the LP, less a unit */
    Proof *proof;          /* of `gain_limit`; kept only for a certificate */

    uint32_t round, idle_rounds; /* the latter since `gain` last rose notably */
    int64_t slice;               /* of the round */
    void *state[MAX_STEPS_PER_ROUND];
    Lp *lp;
    bool has_new_solution; /* the LP has moved in this round */
    LastRounding last;
    int64_t lp_rounds, trials, nodes;
} Part;

static inline bool part_is_closed(const Part *part) {
    return part->gain >= part->gain_limit;
}

static inline double part_cost(const Part *part, double gain) {
    return part->origin - gain * part->unit;
}

/* Where unlisted pairs weigh nothing, clusters of a sparse graph can be huge. Cycles bound it with
 * no pairs beyond its edges, and past a size the cluster LP is left out. */
static inline bool suits_cycles(const Graph *graph) {
    enum { MIN_VERTICES = 50, SPARSITY = 8 };
    return graph->repulsion == 0 && graph->n >= MIN_VERTICES &&
           SPARSITY * arc_count(graph) < (int64_t)graph->n * graph->n;
}

static inline bool suits_columns(const Graph *graph) {
    enum { MAX_VERTICES_BESIDE_CYCLES = 400 };
    return !suits_cycles(graph) || graph->n <= MAX_VERTICES_BESIDE_CYCLES;
}

Status measure_gain(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain);
/* Call it after `method` has changed the labels. */
Status part_update_gain(Context *context, Part *part, const char *method);
/* Starts the LP, if it has not started. */
Status part_start_lp(Context *context, Part *part);
