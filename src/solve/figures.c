/* The result of the main job, in the user's weights. */
#include "solve/solver.h"

#include <inttypes.h>
#include <string.h>

static json_t *describe_work(const Solver *solver) {
    const Instance *instance = solver->instance;
    const Reduction *reduction = &solver->reduction;
    const double base = (double)(solver->parts ? reduction->singleton_cost : solver->start_cost),
                 scale = solver_scale(solver);
    double lp_value = base, rounded = base, polished = base;
    json_int_t trials = 0, branch_nodes = 0;
    for (int32_t p = 0; solver->parts && p < reduction->part_count; p++) {
        lp_value -= solver->parts[p].lp_gain;
        rounded -= (double)solver->parts[p].rounded_gain;
        polished -= (double)solver->parts[p].polished_gain;
        trials += solver->parts[p].trials;
        branch_nodes += solver->parts[p].nodes;
    }
    return json_pack("{sf so so sI sI si ss}", "lp_value", lp_value / scale, "rounded_cost",
                     cost_figure(instance, rounded / scale), "polished_cost",
                     cost_figure(instance, polished / scale), "trials", trials, "branch_nodes",
                     branch_nodes, "reduced_vertices",
                     solver->parts ? reduction->first[reduction->part_count] : instance->graph.n,
                     "backend", solver->backend.operations->name);
}

Status conclude(Solver *solver) {
    Context *context = solver->context;
    const Instance *instance = solver->instance;
    const Graph *graph = solver->graph;
    const int64_t whole_cost =
        graph->singleton_cost - clustering_gain(graph, solver->labels, solver->scratch);
    if (whole_cost != MIN(solver->cost, solver->start_cost) || solver->lower_bound > whole_cost)
        return fail(context, CCLP_ERROR_SOLVER,
                    "internal error: cost %" PRId64 " with bound %" PRId64, whole_cost,
                    solver->lower_bound);
    if (solver->anchor &&
        cost_in_weights(solver, solver->anchor) <= cost_in_weights(solver, solver->labels))
        memcpy(solver->labels, solver->anchor, (size_t)graph->n * sizeof *solver->labels);
    solver->final_cost = cost_in_weights(solver, solver->labels);
    solver->final_bound =
        solver->anchor ? bound_by_anchor(&instance->graph, &instance->weights, solver->anchor,
                                         &solver->rounded, solver->lower_bound, solver->scratch)
                       : (double)solver->lower_bound / instance->weights.scale;
    return CCLP_OK;
}

Status report_solution(Solver *solver, const int32_t *initial, Result **result) {
    Context *context = solver->context;
    const Instance *instance = solver->instance;
    const Graph *graph = solver->graph;
    const int32_t clusters = renumber_labels(solver->labels, graph->n, solver->scratch);
    const double cost = solver->final_cost, bound = MIN(cost, solver->final_bound);
    if (context->options.certificate)
        TRY(write_certificate(solver, cost, bound, context->options.certificate));
    const bool optimal = cost == bound;
    json_t *figures =
        json_pack("{si sI so so sb sf si so*}", "vertices", graph->n, "plus_edges",
                  (json_int_t)instance->plus_edges, "cost", cost_figure(instance, cost),
                  "lower_bound", cost_figure(instance, bound), "optimal", optimal, "gap",
                  optimal ? 0 : (cost - bound) / cost, "clusters", clusters, "initial_cost",
                  initial ? cost_figure(instance, cost_in_weights(solver, initial)) : NULL);
    figures = mark_weighted(instance, merge_figures(figures, describe_work(solver)));
    figures =
        merge_figures(figures, json_pack("{ss sf}", "stop_reason",
                                         optimal ? "optimal" : stop_reason(context, "precision"),
                                         "seconds", elapsed_seconds(context)));
    return result_new(context, figures, solver->labels, graph->n, result);
}
