/* `solve`: the best clustering and its bound, in the user's weights. */
#include "io/checkpoint_file.h"
#include "jobs/solve_files.h"
#include "solve/anchors.h"

static json_t *describe_work(const Solver *solver) {
    const Instance *instance = solver->instance;
    const Reduction *reduction = &solver->reduction;
    const double base = (double)(solver->parts ? reduction->singleton_cost : solver->start_cost),
                 scale = solver_scale(solver);
    double lp_value = base, rounded = base, polished = base;
    json_int_t lp_rounds = 0, trials = 0, branch_nodes = 0;
    bool converged = solver->parts != NULL;
    for (int32_t p = 0; solver->parts && p < reduction->part_count; p++) {
        const Part *part = &solver->parts[p];
        lp_value -= part->last.lp_gain;
        rounded -= (double)part->last.rounded_gain;
        polished -= (double)part->last.polished_gain;
        converged &= (double)part->relaxed_limit <= part->last.lp_gain + 1e-6;
        lp_rounds += part->lp_rounds;
        trials += part->trials;
        branch_nodes += part->nodes;
    }
    return json_pack("{sf sb sI so so ss sI sI si ss}", "lp_value", lp_value / scale,
                     "lp_converged", converged, "lp_rounds", lp_rounds, "rounded_cost",
                     cost_figure(instance, rounded / scale), "polished_cost",
                     cost_figure(instance, polished / scale), "found_by", solver->found_by,
                     "trials", trials, "branch_nodes", branch_nodes, "reduced_vertices",
                     solver->parts ? reduction->first[reduction->part_count] : instance->graph.n,
                     "backend", solver->backend.operations->name);
}

static Status report(Solver *solver, Result **result) {
    Context *context = solver->context;
    const Instance *instance = solver->instance;
    const Graph *graph = solver->graph;
    const int32_t *initial = solver->request->initial;
    const int32_t clusters = renumber_labels(solver->labels, graph->n, solver->scratch);
    const double cost = solver->final_cost, bound = MIN(cost, solver->final_bound);
    if (context->options.certificate)
        TRY(write_certificate(solver, cost, bound));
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
    TRY(result_new(context, add_phase_seconds(context, figures), solver->labels, graph->n, result));
    return context->options.report ? keep_result_if(write_report(solver, *result), result)
                                   : CCLP_OK;
}

static Status save_checkpoint(Context *context, const Instance *instance,
                              const Checkpoint *checkpoint) {
    return write_checkpoint(context, instance, checkpoint, context->options.checkpoint);
}

cclp_status cclp_solve(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                       cclp_result **result) {
    *result = NULL;
    begin_job(context);
    const Options *options = &context->options;
    if (initial)
        TRY(check_labels(context, &graph->graph, initial));
    Rule *rule = NULL;
    if (options->rule)
        TRY(cclp_rule_load(context, options->rule, &rule));
    Checkpoint saved = {0};
    Status status = options->checkpoint
                        ? read_checkpoint(context, graph, options->checkpoint, &saved)
                        : CCLP_OK;
    Timeline timeline = {0};
    const Request request = {.instance = graph,
                             .initial = initial,
                             .extra_rule = rule,
                             .saved = saved.labels ? &saved : NULL,
                             .timeline = &timeline,
                             .save = options->checkpoint ? save_checkpoint : NULL};
    Solvers solvers = {0};
    if (status == CCLP_OK)
        status = solve_instance(context, &request, &solvers);
    if (status == CCLP_OK)
        status = report(solvers.best, result);
    solvers_free(&solvers);
    checkpoint_free(&saved);
    cclp_rule_free(rule);
    return status;
}
