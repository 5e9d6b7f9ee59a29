#include "jobs/round.h"

#include "model/named_rules.h"
#include "round/derandomize.h"
#include "round/polish.h"
#include "round/round.h"

#include <math.h>

typedef struct {
    Context *context;
    const Instance *instance;
    Plan *plan;
    int32_t *labels, *scratch;
} Job;

static double cost_of_gain(const Job *job, double gain) {
    return ((double)job->instance->graph.singleton_cost - gain) / job->instance->weights.scale;
}

static json_t *labels_cost(const Job *job) {
    return labels_figure(job->instance, job->labels, job->scratch);
}

static Status round_at_random(const Job *job, const Rule *rule, json_t **figures) {
    Context *context = job->context;
    Backend backend;
    TrialStatistics run;
    TRY(backend_open(context, (BackendChoice)context->options.backend, &backend));
    const Status status = (context->options.polish ? round_and_polish_plan : round_plan)(
        context, &backend, job->plan, rule, job->labels, &run);
    if (status == CCLP_OK)
        *figures = json_pack("{sI sf sf so sf ss}", "trials", (json_int_t)run.trials, "mean_cost",
                             cost_of_gain(job, run.mean_gain), "stddev_cost",
                             sqrt(run.squared_deviations / (double)MAX(run.trials - 1, 1)) /
                                 job->instance->weights.scale,
                             "best_cost", labels_cost(job), "trials_per_second",
                             (double)run.trials / MAX(run.seconds, 1e-9), "backend",
                             backend_name(&backend));
    backend_close(&backend);
    return status;
}

static Status round_by_expectations(const Job *job, const Rule *rule, json_t **figures) {
    Derandomized outcome;
    const double started = monotonic_seconds();
    TRY(derandomize(job->context, job->plan, rule, job->labels, &outcome));
    json_t *cost = labels_cost(job);
    *figures = json_pack(
        "{si sf sf so so so? sf ss}", "trials", 1, "mean_cost", json_number_value(cost),
        "stddev_cost", 0.0, "best_cost", cost, "cluster_cost",
        cost_figure(job->instance, cost_of_gain(job, (double)outcome.cluster_gain)), "pivot_cost",
        rule->is_cluster
            ? NULL
            : cost_figure(job->instance, cost_of_gain(job, (double)outcome.pivot_gain)),
        "trials_per_second", 1 / MAX(monotonic_seconds() - started, 1e-9), "backend", "cpu");
    return CCLP_OK;
}

static Status run_job(Context *context, const Instance *instance, Plan *plan, const Rule *rule,
                      bool at_random, json_t *figures, Result **result) {
    const int32_t n = instance->graph.n;
    Arena arena = {0};
    const Job job = {context, instance, plan, ARENA_NEW(&arena, int32_t, n),
                     ARENA_NEW(&arena, int32_t, n)};
    json_t *own = NULL;
    (void)enter_phase(context, PHASE_ROUNDING);
    Status status = arena.failed
                        ? out_of_memory(context)
                        : (at_random ? round_at_random : round_by_expectations)(&job, rule, &own);
    figures = merge_figures(figures, own);
    figures = merge_figures(figures, json_pack("{si ss sf}", "fractional_vertices", plan->trials.n,
                                               "stop_reason", stop_reason(context, "done"),
                                               "seconds", elapsed_seconds(context)));
    if (status == CCLP_OK)
        status = result_new(context, add_phase_seconds(context, mark_weighted(instance, figures)),
                            job.labels, n, result);
    else
        json_decref(figures);
    arena_free(&arena);
    return status;
}

Status run_rounding_job(Context *context, const Instance *instance, Plan *plan, const Rule *rule,
                        json_t *figures, Result **result) {
    return run_job(context, instance, plan, rule, true, figures, result);
}

cclp_status cclp_round(cclp_context *context, const cclp_graph *graph,
                       const cclp_solution *solution, const cclp_rule *rule, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    if (context->options.polish && context->options.derandomize)
        return fail(context, CCLP_ERROR_INPUT,
                    "--polish is for trials, and --derandomize runs none");
    TRY(check_solution_fits(context, &graph->graph, solution));
    const double value =
        ((double)graph->graph.singleton_cost - fractional_gain(&graph->graph, &solution->z)) /
        graph->weights.scale;
    Plan plan;
    Status status = plan_build(context, &graph->graph, &solution->z, &plan);
    if (status == CCLP_OK)
        status =
            run_job(context, graph, &plan, rule, !context->options.derandomize,
                    json_pack("{ss sf}", "rule", is_named_rule(rule->name) ? rule->name : "file",
                              "lp_value", value),
                    result);
    plan_free(&plan);
    return status;
}
