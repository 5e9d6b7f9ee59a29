/* `round`: the trials of each rule in turn, and the files that show them. */
#include "api/round.h"

#include "api/outputs.h"
#include "api/round_rule.h"
#include "model/named_rules.h"
#include "report/tables.h"

#include <math.h>

typedef struct {
    Context *context;
    const Rounds *rounds;
    Backend backend;
    Trials *trials;
    json_t *rows;
    json_t *leader; /* the figures of the rule that gave `best_labels` */
    int leader_index;
    int32_t *labels, *best_labels;
    StopReason stop;
    Arena arena;
} Job;

/* Each rule gets an equal share of the time that is left. */
static Status run_in_share(Job *job, int index) {
    Context *context = job->context;
    const Rule *rule = job->rounds->rules[index];
    const double time_limit = context->time_limit;
    context->time_limit -= MAX(seconds_left(context), 0) * (1 - 1.0 / (job->rounds->count - index));
    if (context->stop == STOP_TIME_LIMIT)
        context->stop = STOP_NONE;
    set_progress_heading(context, "%s", rule->name);
    json_t *figures = NULL;
    const Status status = run_rule(context, &job->backend, job->rounds, rule, job->labels,
                                   &job->trials->arena, &job->trials->records[index], &figures);
    context->time_limit = time_limit;
    job->stop = MAX(job->stop, (StopReason)context->stop);
    TRY(status);
    json_t *row = merge_figures(json_pack("{so}", "rule", json_text(span_of(rule->name))),
                                json_incref(figures));
    job->rows = append_or_drop(
        job->rows,
        merge_figures(row, json_pack("{ss}", "stop_reason", stop_reason(context, "done"))));
    if (job->leader && json_number_value(json_object_get(job->leader, "best_cost")) <=
                           json_number_value(json_object_get(figures, "best_cost"))) {
        json_decref(figures);
        return CCLP_OK;
    }
    json_decref(job->leader);
    job->leader = figures;
    job->leader_index = index;
    memcpy(job->best_labels, job->labels, (size_t)job->rounds->plan->graph->n * sizeof(int32_t));
    return CCLP_OK;
}

static Status run_rules(Job *job) {
    Context *context = job->context;
    const Rounds *rounds = job->rounds;
    job->labels = ARENA_NEW(&job->arena, int32_t, rounds->plan->graph->n);
    job->best_labels = ARENA_NEW(&job->arena, int32_t, rounds->plan->graph->n);
    TRY(check_memory(context, job->trials && !job->arena.failed));
    job->trials->count = rounds->count;
    job->trials->records = ARENA_NEW(&job->trials->arena, TrialRecord, rounds->count);
    TRY(check_memory(context, job->trials->records));
    if (counts_pairs(&context->options)) {
        TRY(plan_build_arcs(context, rounds->plan));
        TRY(check_memory(context, list_fractional_pairs(rounds->plan, &job->trials->arena,
                                                        &job->trials->pairs)));
    }
    const bool needs_cpu = counts_pairs(&context->options) || context->options.derandomize;
    TRY(backend_open(context, needs_cpu ? BACKEND_CPU : (BackendChoice)context->options.backend,
                     &job->backend));
    for (int index = 0; index < rounds->count; index++)
        TRY(run_in_share(job, index));
    context->stop = job->stop;
    return CCLP_OK;
}

static json_t *describe_experiment(const Job *job) {
    const char *name = job->rounds->rules[job->leader_index]->name;
    json_t *levels = json_array();
    for (int q = 0; q < QUANTILES; q++)
        levels = append_or_drop(levels, json_real(QUANTILE_LEVELS[q]));
    return json_pack("{sO ss sf so}", "rules", job->rows, "rule",
                     is_named_rule(name) ? name : "file", "lp_value", job->rounds->lp_value,
                     "quantile_levels", levels);
}

static Status write_files(Context *context, const Rounds *rounds, const Result *result) {
    const Options *options = &context->options;
    const Weights *weights = &rounds->instance->weights;
    const TrialsView view = {result->trials->records, rounds->count, rounds->lp_value,
                             weights->scale == 1 && !weights->are_rounded};
    if (options->table)
        TRY(write_trials_table(context, &view));
    if (options->pairs)
        TRY(write_pairs_table(context, rounds->instance, &result->trials->pairs, &view));
    if (options->plot)
        TRY(write_trials_plot(context, &view));
    return options->report ? write_round_page(context, result->figures, &view) : CCLP_OK;
}

Status run_rounding_job(Context *context, const Rounds *rounds, json_t *figures, Result **result) {
    Job job = {context, rounds, .trials = calloc(1, sizeof(Trials)), .rows = json_array()};
    const bool is_experiment = !isnan(rounds->lp_value);
    (void)enter_phase(context, PHASE_ROUNDING);
    Status status = run_rules(&job);
    if (status == CCLP_OK) {
        if (is_experiment)
            figures = merge_figures(figures, describe_experiment(&job));
        figures = merge_figures(merge_figures(figures, json_incref(job.leader)),
                                json_pack("{ss si ss sf}", "backend", backend_name(&job.backend),
                                          "fractional_vertices", rounds->plan->trials.n,
                                          "stop_reason", stop_reason(context, "done"), "seconds",
                                          elapsed_seconds(context)));
        status = result_new(context,
                            add_phase_seconds(context, mark_weighted(rounds->instance, figures)),
                            job.best_labels, rounds->plan->graph->n, result);
    } else {
        json_decref(figures);
    }
    if (status == CCLP_OK)
        (*result)->trials = job.trials;
    else
        trials_free(job.trials);
    backend_close(&job.backend);
    json_decref(job.rows);
    json_decref(job.leader);
    arena_free(&job.arena);
    return status == CCLP_OK && is_experiment ? write_files(context, rounds, *result) : status;
}

static Status refuse_pair(Context *context, bool are_both_given, const char *one, const char *other,
                          const char *reason) {
    return are_both_given ? fail(context, CCLP_ERROR_INPUT, "%s and %s do not go together: %s", one,
                                 other, reason)
                          : CCLP_OK;
}

static Status check_options(Context *context) {
    const Options *options = &context->options;
    const bool has_pairs = counts_pairs(options);
    TRY(refuse_idle(context, options->alpha > 0 && !options->mix, "alpha", "--mix"));
    if (options->polish && options->derandomize)
        return fail(context, CCLP_ERROR_INPUT,
                    "--polish is for trials, and --derandomize runs none");
    if (options->derandomize && (options->mix || options->trial >= 0 || has_pairs))
        return fail(context, CCLP_ERROR_INPUT,
                    "--mix, --trial and --pairs are for trials, and --derandomize runs none");
    TRY(refuse_pair(context, options->polish && options->mix, "--polish", "--mix",
                    "the mixture is of plain trials"));
    TRY(refuse_pair(context, options->polish && has_pairs, "--polish", "--pairs",
                    "pairs are counted in plain trials"));
    return refuse_pair(context, options->backend == BACKEND_CUDA && has_pairs, "--backend cuda",
                       "--pairs", "pairs are counted on the CPU");
}

static Status check_rules(Context *context, const Rule *const *rules, int count) {
    const Options *options = &context->options;
    if (count < 1 || (count > 1 && options->trial >= 0))
        return fail(context, CCLP_ERROR_INPUT,
                    count < 1 ? "round needs a rule" : "--trial replays a trial of one rule");
    bool is_any_mixed = false;
    for (int i = 0; i < count; i++) {
        double share = 0;
        TRY(find_cluster_share(context, rules[i], &share));
        is_any_mixed |= share > 0;
        TRY(CHECK_OUTPUTS(context, SOURCES(rules[i]->file), AS_TABLE(options->table),
                          AS_TABLE(options->pairs), AS_PLOT(options->plot),
                          AS_PAGE(options->report)));
        for (int j = 0; j < i; j++)
            if (strcmp(rules[i]->name, rules[j]->name) == 0)
                return fail(context, CCLP_ERROR_INPUT, "the rule %s is named twice",
                            rules[i]->name);
    }
    if (options->mix && !is_any_mixed)
        return fail(context, CCLP_ERROR_INPUT,
                    "--mix needs a pivot rule to mix with cluster rounding");
    return CCLP_OK;
}

static void note_if_no_experiment(Context *context, const cclp_solution *solution,
                                  const Plan *plan) {
    if (solution->state == SOLUTION_CLUSTERING)
        warn(context, "lp was stopped before z had left its first clustering, so these "
                      "costs are largely that clustering's; give lp more time");
    else if (plan->trials.n == 0)
        note(context, "z is integral, so every trial gives the same clustering");
}

cclp_status cclp_round(cclp_context *context, const cclp_graph *graph,
                       const cclp_solution *solution, const cclp_rule *const *rules, int count,
                       cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    const Options *options = &context->options;
    TRY(check_options(context));
    TRY(check_rules(context, rules, count));
    TRY(check_objective(context, graph, OBJECTIVE_DISAGREEMENTS));
    TRY(check_solution_fits(context, &graph->graph, solution));
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source, solution->source), AS_TABLE(options->table),
                      AS_TABLE(options->pairs), AS_PLOT(options->plot), AS_PAGE(options->report)));
    Plan plan;
    Rounds rounds = {
        graph, &plan, rules, count,
        ((double)graph->graph.singleton_cost - fractional_gain(&graph->graph, &solution->z)) /
            graph->weights.scale};
    Status status = plan_build(context, &graph->graph, &solution->z, &plan);
    if (status == CCLP_OK) {
        note_if_no_experiment(context, solution, &plan);
        status = run_rounding_job(context, &rounds, json_object(), result);
    }
    plan_free(&plan);
    return status;
}
