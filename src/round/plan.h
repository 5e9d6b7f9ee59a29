/* Lays out a fractional solution for the trial kernels. Components of the support are
 * independent, and those that are a single set of weight 1 need no trials. */
#pragma once

#include "kernel/trial.h"
#include "model/rule.h"
#include "model/sets.h"

typedef struct {
    const Graph *graph;
    TrialPlan trials;
    int32_t *vertex;      /* the graph's number for each vertex of `trials` */
    int32_t *fixed_label; /* for every vertex of the graph; fractional ones are singletons */
    int64_t fixed_gain;
    SetList sets;         /* the fractional sets with their singletons, as `trials` numbers them */
    double *arc_distance; /* x; the arcs are built for the first pivot rule */
    bool *arc_is_plus;
    VECTOR(uint64_t) sure;
    SlicedProgram programs[2]; /* by is_cluster_rounding; see slicing.h */
    bool is_chosen[2];
    BitsetTables bitsets; /* for the last pivot rule that was sliced */
    Arena bitsets_arena;
    Arena arena;
} Plan;

/* Always call plan_free(). */
Status plan_build(Context *context, const Graph *graph, const SetList *z, Plan *plan);
/* For the pivot rules of the baselines. Each of `pairs` is two vertices with their y as its weight;
 * every pivot draws its singleton. */
Status plan_build_from_pairs(Context *context, const Graph *graph, const SetList *pairs,
                             Plan *plan);
/* Lays out the arcs and their distances, unless that is done. */
Status plan_build_arcs(Context *context, Plan *plan);
Status plan_set_rule(Context *context, Plan *plan, const Rule *rule);
void plan_free(Plan *plan);

/* The least shared coin from which on the pivot takes the same heads, or CERTAIN if an arc's own
 * coin matters. */
int32_t least_sure_coin(const TrialPlan *trials, int32_t u);
/* Whether it then takes the head of its `index`-th arc, if it draws that entry. */
bool joins_surely(const TrialPlan *trials, int32_t u, int32_t entry, int64_t index);
/* Its share of trial_steps(). */
static inline int64_t steps_of_component(const TrialPlan *trials, int32_t component) {
    const int32_t first = trials->component_start[component],
                  end = trials->component_start[component + 1];
    return 16 * (int64_t)(end - first) + trials->entry_start[end] - trials->entry_start[first] +
           trials->arc_start[end] - trials->arc_start[first] + trials->edge_start[end] -
           trials->edge_start[first];
}
