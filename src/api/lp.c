/* `lp`: the cluster LP of the graph as it is, split into components but with nothing contracted. */
#include "api/lp_result.h"
#include "api/outputs.h"
#include "api/solve_files.h"
#include "api/subcluster.h"
#include "base/settings.h"
#include "io/stored/checkpoint_file.h"
#include "report/pages.h"
#include "solve/lp_answer.h"
#include "solve/solver.h"

static const char *reason_to_stop(const Solver *solver, SolutionState state, Status worked) {
    if (state == SOLUTION_OPTIMAL)
        return "converged";
    if (worked != CCLP_OK)
        return "error";
    if (solver->is_within_gap)
        return "tolerance";
    if (solver->is_out_of_rounds)
        return stop_reason(solver->context, "max_rounds");
    if (!solver->is_out_of_methods)
        return stop_reason(solver->context, "precision");
    return stop_reason(solver->context, state == SOLUTION_PRICED_OUT ? "priced_out" : "no_method");
}

/* The solution is written first, since it is what the work was for. */
static Status deliver(Solver *solver, Status worked, Result **result) {
    Context *context = solver->context;
    const Options *options = &context->options;
    FirstFailure first = {CCLP_OK};
    remember_failure(context, worked, &first);
    LpAnswer answer;
    Spread spread;
    Status status = gather_lp_answer(solver, &answer);
    if (status == CCLP_OK) {
        json_t *figures =
            json_pack("{sf so sf sb ss}", "lp_value", answer.value, "lower_bound",
                      exact_figure(solver->instance, solver->answer.bound), "dual_value",
                      answer.bound, "converged", answer.state == SOLUTION_OPTIMAL, "stop_reason",
                      reason_to_stop(solver, answer.state, worked));
        status = make_lp_result(context, solver->instance, figures, &answer.z, answer.state,
                                &spread, result);
    }
    sets_free(&answer.z);
    remember_failure(context, status, &first);
    if (options->certificate)
        remember_failure(context, write_certificate(solver), &first);
    if (options->trace)
        remember_failure(context, write_trace(solver), &first);
    if (options->report && *result) {
        Timeline *timeline = solver->request->timeline;
        record_moment(timeline, elapsed_seconds(context), answer.value, answer.bound);
        remember_failure(
            context, write_lp_page(context, (*result)->figures, timeline, &spread, answer.state),
            &first);
    }
    return first_failure(context, &first);
}

static Status solve_by_columns(Context *context, const Instance *graph, const int32_t *initial,
                               Result **result) {
    const char *checkpoint = context->options.checkpoint;
    Problem problem;
    SCOPED(checkpoint_free) Checkpoint saved = {0};
    Status status = problem_start(context, graph, &problem);
    problem.is_prepared = true; /* merges keep the best clustering, but not the LP */
    if (status == CCLP_OK && checkpoint)
        status = read_checkpoint(context, graph, plain_options(graph, OBJECTIVE_DISAGREEMENTS),
                                 checkpoint, &saved);
    Timeline timeline = {0};
    const Request request = {.problem = &problem,
                             .initial = initial,
                             .saved = saved.labels ? &saved : NULL,
                             .timeline = &timeline,
                             .wants_lp_value = true,
                             .save = checkpoint ? save_checkpoint : NULL};
    Solver solver = {0};
    if (status == CCLP_OK)
        status = solver_run(context, &request, &solver);
    if (solver.has_labels)
        status = deliver(&solver, status, result);
    solver_free(&solver);
    problem_free(&problem);
    return status;
}

cclp_status cclp_lp(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                    cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    Options *options = &context->options;
    if (initial)
        TRY(check_labels(context, &graph->graph, initial));
    TRY(CHECK_OUTPUTS(context, SOURCES(graph->source), AS_TEXT(options->output),
                      AS_JSON(options->certificate), AS_PAGE(options->report),
                      AS_RESUMED(options->checkpoint, ""), AS_TABLE(options->trace)));
    TRY(check_resumable(context, options->checkpoint));
    TRY(check_objective(context, graph, OBJECTIVE_DISAGREEMENTS));
    if (options->method == METHOD_SUBCLUSTER) {
        if (initial || options->certificate || options->report || options->checkpoint ||
            options->trace || options->max_rounds)
            return fail(context, CCLP_ERROR_INPUT,
                        "--method subcluster takes none of --initial, --checkpoint, --max-rounds, "
                        "--certificate, --trace and --report");
        TRY(require_unweighted(context, graph, "the sub-cluster LP"));
        return solve_by_subclusters(context, graph, result);
    }
    if (is_outer_job(context))
        TRY(refuse_options(context, "level samples epsilon", "--method subcluster"));
    const int64_t objective = options->objective; /* which a context may hold for other calls */
    options->objective = OBJECTIVE_DISAGREEMENTS;
    const Status status = solve_by_columns(context, graph, initial, result);
    options->objective = objective;
    return status;
}
