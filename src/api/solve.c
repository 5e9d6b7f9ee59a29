/* `solve`: the best clustering and its bound, in the user's weights. */
#include "api/known_clusters.h"
#include "api/outputs.h"
#include "api/posed.h"
#include "api/solve_files.h"
#include "io/stored/checkpoint_file.h"
#include "io/table/labels_file.h"
#include "report/review.h"
#include "solve/solver.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static bool is_lp_optimal(const Part *part) {
    return floor(part->lp_upper_bound) <= part->last.lp_gain + 1e-6;
}

/* They exist if some part's LP was rounded, and each other part's LP has nothing better than its
 * clustering. Else the object is empty. */
static json_t *describe_rounding(const Solver *solver, int64_t trials) {
    const Problem *problem = solver->request->problem;
    const double base = base_cost(solver), scale = solver_scale(solver);
    double lp_value = base, rounded = base, polished = base;
    if (trials == 0)
        return json_object();
    for (int32_t p = 0; p < solver->reduction.part_count; p++) {
        const Part *part = &solver->parts[p];
        if (!part->last.is_real && !is_lp_optimal(part))
            return json_object();
        lp_value += part_cost(part, part->last.lp_gain);
        rounded += part_cost(part, (double)part->last.rounded_gain);
        polished += part_cost(part, (double)part->last.polished_gain);
    }
    return json_pack(
        "{sf so so}", "lp_value", users_cost(problem, lp_value / scale), "rounded_cost",
        cost_figure(problem->original, users_cost(problem, rounded / scale)), "polished_cost",
        cost_figure(problem->original, users_cost(problem, polished / scale)));
}

static json_t *describe_work(const Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    json_int_t trials = 0, branch_nodes = 0;
    bool converged = solver->parts != NULL;
    for (int32_t p = 0; solver->parts && p < reduction->part_count; p++) {
        converged &= is_lp_optimal(&solver->parts[p]);
        trials += solver->parts[p].trials;
        branch_nodes += solver->parts[p].nodes;
    }
    return merge_figures(
        describe_rounding(solver, trials),
        json_pack("{sb ss sI sI si ss}", "lp_converged", converged, "found_by", solver->found_by,
                  "trials", trials, "branch_nodes", branch_nodes, "reduced_vertices",
                  solver->parts ? reduction->first[reduction->part_count] : solver->graph->n,
                  "backend", backend_name(&solver->backend)));
}

static json_t *describe_answer(Solver *solver) {
    const Problem *problem = solver->request->problem;
    const Instance *instance = problem->original;
    const int32_t n = instance->graph.n, *initial = solver->request->initial;
    mpq_srcptr cost = solver->answer.cost, bound = solver->answer.bound;
    int32_t *scratch = calloc((size_t)n + 1, sizeof *scratch);
    mpq_t gap, initial_cost;
    mpq_inits(gap, initial_cost, NULL);
    mpq_sub(gap, cost, bound);
    json_t *figures = NULL;
    if (scratch &&
        (!initial || problem_cost(solver->context, problem, initial, initial_cost) == CCLP_OK))
        figures = json_pack("{si sI so so sb sf si so*}", "vertices", n, "plus_edges",
                            (json_int_t)instance->plus_edges, "cost", exact_figure(instance, cost),
                            "lower_bound", exact_figure(instance, bound), "optimal", !mpq_sgn(gap),
                            "gap", mpq_sgn(gap) ? nearest_double(gap) / nearest_double(cost) : 0,
                            "clusters", renumber_labels(solver->answer.labels, n, scratch),
                            "initial_cost", initial ? exact_figure(instance, initial_cost) : NULL);
    mpq_clears(gap, initial_cost, NULL);
    free(scratch);
    figures = add_quota_figures(instance,
                                add_potts_figures(solver->context, instance, cost, bound, figures));
    return !is_modularity(problem) ? figures
                                   : merge_figures(figures, modularity_figures(cost, bound));
}

static Status keep_ids(Context *context, const char *const *ids, int32_t clusters, Result *result) {
    result->ids = json_array();
    for (int32_t cluster = 0; cluster < clusters; cluster++)
        result->ids = append_or_drop(result->ids, json_text(span_of(ids[cluster])));
    return check_memory(context, result->ids);
}

static const char *why_it_stopped(const Solver *solver, Status worked) {
    if (mpq_equal(solver->answer.cost, solver->answer.bound))
        return "optimal";
    if (worked != CCLP_OK)
        return "error";
    if (solver->is_within_gap)
        return "gap";
    if (solver->is_out_of_rounds)
        return stop_reason(solver->context, "max_rounds");
    return stop_reason(solver->context, solver->is_out_of_methods ? "no_method" : "precision");
}

static Status make_result(Solver *solver, KnownClusters *known, Status worked, Result **result) {
    Context *context = solver->context;
    const int32_t *labels = solver->answer.labels;
    json_t *figures = add_scores(known, labels, describe_answer(solver));
    const int32_t clusters = (int32_t)json_integer_value(json_object_get(figures, "clusters"));
    figures = merge_figures(figures ? name_clusters(known, labels, clusters, figures) : NULL,
                            describe_work(solver));
    figures = is_modularity(solver->request->problem) ? add_weighted_mark(figures)
                                                      : mark_weighted(solver->instance, figures);
    figures =
        merge_figures(figures, json_pack("{ss sf}", "stop_reason", why_it_stopped(solver, worked),
                                         "seconds", elapsed_seconds(context)));
    TRY(result_new(context, add_phase_seconds(context, figures), labels,
                   solver->request->problem->original->graph.n, result));
    return known->ids ? keep_ids(context, known->ids, clusters, *result) : CCLP_OK;
}

/* The clustering is written first, since it is what the work was for. */
static Status deliver(Solver *solver, KnownClusters *known, Status worked, Result **result) {
    Context *context = solver->context;
    const Options *options = &context->options;
    FirstFailure first = {CCLP_OK};
    remember_failure(context, worked, &first);
    remember_failure(context, make_result(solver, known, worked, result), &first);
    const NamedClusters clusters = {solver->request->problem->original, solver->answer.labels,
                                    known->ids};
    if (options->output && (clusters.ids || !options->previous))
        remember_failure(context,
                         write_labels_file(context, clusters.instance, clusters.labels,
                                           clusters.ids, known->retired_id, options->output),
                         &first);
    if (options->review && *result)
        remember_failure(context, write_review(context, &clusters, options->review), &first);
    if (options->certificate)
        remember_failure(context, write_certificate(solver), &first);
    if (options->trace)
        remember_failure(context, write_trace(solver), &first);
    if (options->report && *result)
        remember_failure(context, write_report(solver, *result, clusters.ids), &first);
    return first_failure(context, &first);
}

/* Open MPI binds each of two ranks to one core, and rank 0 does the largest part alone. */
static void note_bound_rank(Context *context) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (context->ranks.workers && thread_count(context) <= 2 && !context->options.threads &&
        thread_count(context) < cores)
        note(context,
             "the largest part stays on rank 0, which may use %d of %ld cores; start mpirun "
             "with --bind-to none to give it all",
             thread_count(context), cores);
}

/* A checkpoint is of the prepared graph, and a first answer must keep the must-links, so neither
 * can do without it. Release 0.2 merged nothing, so a checkpoint that does not fit is tried on the
 * graph as it was read. */
static Status start_problem(Context *context, const Instance *graph, Problem *problem,
                            Checkpoint *saved) {
    const char *path = context->options.checkpoint;
    const char *advice = plain_options(graph, (Objective)context->options.objective);
    TRY(problem_start(context, graph, problem));
    if (path || graph->weights.hard > 0)
        TRY(problem_prepare_whole(context, problem));
    const Status status =
        path ? read_checkpoint(context, problem->instance, advice, path, saved) : CCLP_OK;
    if (status != CCLP_ERROR_INPUT || !problem->merges.merged)
        return status;
    checkpoint_free(saved);
    problem_free(problem);
    TRY(problem_start(context, graph, problem));
    problem->is_prepared = true;
    return read_checkpoint(context, graph, advice, path, saved);
}

static void warn_if_nothing_repels(Context *context, const Instance *instance) {
    const Graph *graph = &instance->graph;
    if (context->options.objective == OBJECTIVE_DISAGREEMENTS && !has_quotas(graph) &&
        instance->weights.missing == 0 && instance->plus_edges == arc_count(graph) / 2 &&
        instance->plus_edges)
        warn(context, "no pair repels, so the clusters are only the connected components; "
                      "give a threshold, or a negative weight for missing pairs");
}

static Status solve_posed(Context *context, const Instance *graph, const int32_t *initial,
                          KnownClusters *known, Result **result) {
    const Options *options = &context->options;
    TRY(read_truth(context, graph, known));
    TRY(read_previous(context, graph, known));
    warn_if_nothing_repels(context, graph);
    note_bound_rank(context);
    TRY(check_resumable(context, options->checkpoint));
    Rule *rule = NULL;
    if (options->rule)
        TRY(cclp_rule_load(context, options->rule, &rule));
    Checkpoint saved = {0};
    Problem problem;
    Status status = start_problem(context, graph, &problem, &saved);
    Timeline timeline = {0};
    const Request request = {.problem = &problem,
                             .initial = initial ? initial : known->start,
                             .extra_rule = rule,
                             .saved = saved.labels ? &saved : NULL,
                             .timeline = &timeline,
                             .save = options->checkpoint ? save_checkpoint : NULL};
    Solver solver = {0};
    if (status == CCLP_OK)
        status = solver_run(context, &request, &solver);
    if (solver.has_labels)
        status = deliver(&solver, known, status, result);
    solver_free(&solver);
    problem_free(&problem);
    checkpoint_free(&saved);
    cclp_rule_free(rule);
    return status;
}

cclp_status cclp_solve(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                       cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    const Options *options = &context->options;
    if (initial)
        TRY(check_labels(context, &graph->graph, initial));
    TRY(CHECK_OUTPUTS(context,
                      SOURCES(graph->source, file_id(options->rule), file_id(options->sources),
                              file_id(options->truth)),
                      AS_ROWS(options->output), AS_JSON(options->certificate),
                      AS_PAGE(options->report), AS_RESUMED(options->checkpoint, ""),
                      AS_TABLE(options->trace), AS_TABLE(options->review)));
    /* The new clustering may replace the previous one, but nothing else may. */
    if (options->previous)
        TRY(CHECK_OUTPUTS(context, SOURCES(file_id(options->previous)),
                          AS_JSON(options->certificate), AS_PAGE(options->report),
                          AS_RESUMED(options->checkpoint, ""), AS_TABLE(options->trace),
                          AS_TABLE(options->review)));
    TRY(refuse_idle(context, options->set && !options->rule, "set", "--rule"));
    Posed posed;
    KnownClusters known = {0};
    Status status = pose(context, graph, &posed);
    if (status == CCLP_OK)
        status = solve_posed(context, &posed.instance, initial, &known, result);
    known_free(&known);
    posed_free(&posed);
    return status;
}
