/* Runs the methods on one graph. A relaxation is solved once, and its time counts for every method
 * that rounds it. */
#include "jobs/compare_runs.h"

#include "io/tags_file.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { PLUS_EDGES, TRIANGLE_LP, STANDARD_SDP, CLUSTER_LP, SUBCLUSTER_LP, STAGES };

typedef struct {
    bool done;
    Outcome outcome;
    Relaxation relaxation;
    Result *result;
} Stage;

typedef struct {
    Context *parent, run;
    const char *path;
    double time_limit;
    Instance *instance;
    Tags truth;
    Stage stages[STAGES];
} Runner;

static Outcome blank_outcome(void) {
    return (Outcome){RUN_OK, {NAN, NAN, NAN, NAN, NAN, NAN, 0, NAN, NAN, NAN, NAN, NAN}};
}

/* A context with its own clock. It borrows the parent's texts, so it is never freed. */
static Context *start_run(Runner *runner, int64_t seed_offset) {
    Context *run = memcpy(&runner->run, runner->parent, sizeof runner->run);
    run->options.seed =
        (int64_t)(((uint64_t)run->options.seed + (uint64_t)seed_offset) & INT64_MAX);
    run->options.certificate = run->options.checkpoint = run->options.report = NULL;
    run->options.truth = NULL; /* the runner has read it */
    run->ranks.workers = 0;    /* they have graphs of their own */
    run->note = NULL;
    run->progress = NULL;
    run->options.time_limit = runner->time_limit;
    cclp_start_clock(run);
    begin_job(run);
    return run;
}

static void end_run(Runner *runner, Status status, Outcome *outcome) {
    const Context *run = &runner->run;
    const RunStatus own = status != CCLP_OK              ? RUN_FAILED
                          : run->stop == STOP_CANCELLED  ? RUN_INTERRUPTED
                          : run->stop == STOP_TIME_LIMIT ? RUN_TIME_LIMIT
                                                         : RUN_OK;
    outcome->status = MAX(outcome->status, own);
    if (status != CCLP_OK)
        (void)snprintf(outcome->message, sizeof outcome->message, "%.250s", run->error);
}

static void take_relaxation(const Result *result, Outcome *outcome) {
    outcome->figure[CELL_RELAXATION] =
        fmin(cclp_result_number(result, "lp_value"), cclp_result_number(result, "sdp_value"));
    outcome->figure[CELL_BOUND] = cclp_result_number(result, "lower_bound");
}

static const Stage *reach_stage(Runner *runner, const Method *method) {
    const int index = method->kind == KIND_SUBCLUSTER      ? SUBCLUSTER_LP
                      : method->kind != KIND_BASELINE      ? CLUSTER_LP
                      : method->baseline == BASELINE_PIVOT ? PLUS_EDGES
                      : method->baseline == BASELINE_SDP   ? STANDARD_SDP
                                                           : TRIANGLE_LP;
    Stage *stage = &runner->stages[index];
    if (stage->done)
        return stage;
    *stage = (Stage){true, blank_outcome()};
    Context *run = start_run(runner, 0);
    run->options.method = index == SUBCLUSTER_LP ? METHOD_SUBCLUSTER : METHOD_COLUMNS;
    end_run(runner,
            index >= CLUSTER_LP ? cclp_lp(run, runner->instance, &stage->result)
                                : relax_for_baseline(run, &runner->instance->graph,
                                                     method->baseline, &stage->relaxation),
            &stage->outcome);
    stage->outcome.figure[CELL_SECONDS] = elapsed_seconds(run);
    if (stage->result)
        take_relaxation(stage->result, &stage->outcome);
    return stage;
}

/* Puts the graph's bare name in the place of any {}. */
static const char *path_for_graph(const Runner *runner, const char *pattern, char path[PATH_MAX]) {
    const char *slash = strrchr(runner->path, '/'), *name = slash ? slash + 1 : runner->path,
               *mark = strstr(pattern, "{}");
    if (!mark)
        return pattern;
    size_t length = strlen(name);
    length -= length > 3 && strcmp(name + length - 3, ".gz") == 0 ? 3 : 0;
    const char *dot = memrchr(name, '.', length);
    (void)snprintf(path, PATH_MAX, "%.*s%.*s%s", (int)(mark - pattern), pattern,
                   (int)(dot ? (size_t)(dot - name) : length), name, mark + 2);
    return path;
}

static Status score_labels(Context *run, const Runner *runner, const char *pattern,
                           Result **result) {
    char path[PATH_MAX];
    int32_t *labels = calloc((size_t)runner->instance->graph.n + 1, sizeof *labels);
    Status status = labels ? cclp_labels_read(run, runner->instance,
                                              path_for_graph(runner, pattern, path), labels)
                           : out_of_memory(run);
    if (status == CCLP_OK)
        status = cclp_cost(run, runner->instance, labels, result);
    if (status == CCLP_OK)
        (*result)->labels = labels;
    else
        free(labels);
    return status;
}

static Status run_once(Context *run, const Runner *runner, const Method *method, const Stage *stage,
                       Result **result) {
    run->options.derandomize = method->kind == KIND_DERANDOMIZED;
    if (!stage)
        return method->kind == KIND_SOLVE ? cclp_solve(run, runner->instance, NULL, result)
                                          : score_labels(run, runner, method->pattern, result);
    return stage->result
               ? cclp_round(run, runner->instance, stage->result->solution, method->rule, result)
               : finish_baseline(run, runner->instance, method->baseline, &stage->relaxation,
                                 result);
}

/* Keeps the mean over the runs so far. */
static Status add_to_scores(Runner *runner, const Result *result, double runs, double *figure) {
    Scores own;
    if (!result->labels || !runner->truth.of_record.size)
        return CCLP_OK;
    TRY(check_memory(&runner->run, score_against(&runner->truth, result->labels, &own)));
    const double scores[] = {own.precision, own.recall, own.f1, own.ari, own.nmi};
    for (size_t i = 0; i < COUNT_OF(scores); i++) {
        double *mean = &figure[CELL_PRECISION + i];
        *mean = runs > 1 ? *mean + (scores[i] - *mean) / runs : scores[i];
    }
    return CCLP_OK;
}

static Status read_inputs(Context *run, Runner *runner) {
    char path[PATH_MAX];
    const char *truth = runner->parent->options.truth;
    TRY(cclp_graph_read(run, runner->path, &runner->instance));
    return truth ? read_tags_file(run, runner->instance, path_for_graph(runner, truth, path),
                                  &runner->truth)
                 : CCLP_OK;
}

static Outcome run_method(Runner *runner, const Method *method) {
    const Stage *stage = method->kind == KIND_SOLVE || method->kind == KIND_LABELS
                             ? NULL
                             : reach_stage(runner, method);
    Outcome outcome = stage ? stage->outcome : blank_outcome();
    const bool is_random = method->kind != KIND_LABELS && method->kind != KIND_DERANDOMIZED;
    double *figure = outcome.figure, cost = 0, trial_cost = 0, seconds = 0, runs = 0;
    for (int64_t seed = 0;
         seed < (is_random ? runner->parent->options.seeds : 1) && outcome.status < RUN_INTERRUPTED;
         seed++) {
        Result *result = NULL;
        Context *run = start_run(runner, seed);
        end_run(runner, run_once(run, runner, method, stage, &result), &outcome);
        if (!result)
            break;
        const double own = cclp_result_number(result, stage ? "best_cost" : "cost");
        runs++;
        end_run(runner, add_to_scores(runner, result, runs, figure), &outcome);
        cost += own;
        trial_cost += cclp_result_number(result, "mean_cost");
        seconds += elapsed_seconds(run);
        figure[CELL_BEST_COST] = fmin(figure[CELL_BEST_COST], own);
        if (method->kind == KIND_BASELINE)
            take_relaxation(result, &outcome);
        figure[CELL_BOUND] = fmax(figure[CELL_BOUND], cclp_result_number(result, "lower_bound"));
        cclp_result_free(result);
    }
    figure[CELL_COST] = runs > 0 ? cost / runs : NAN;
    figure[CELL_MEAN_TRIAL_COST] = runs > 0 && is_random ? trial_cost / runs : NAN;
    figure[CELL_SECONDS] =
        method->kind == KIND_LABELS ? NAN : figure[CELL_SECONDS] + seconds / MAX(runs, 1);
    return outcome;
}

void compare_on_graph(const Comparison *comparison, const char *path, Outcome *cells) {
    Context *context = comparison->context;
    Runner runner = {context, .path = path, comparison->time_limit};
    Outcome reading = blank_outcome();
    Context *run = start_run(&runner, 0);
    run->note = context->note;
    end_run(&runner, should_stop(context) ? CCLP_OK : read_inputs(run, &runner), &reading);
    double bound = 0;
    for (int m = 0; m < comparison->method_count; m++) {
        report_progress(context, "%s  %s", path, comparison->methods[m].name);
        if (should_stop(context))
            reading.status = MAX(reading.status, RUN_INTERRUPTED);
        cells[m] =
            reading.status == RUN_OK ? run_method(&runner, &comparison->methods[m]) : reading;
        bound = fmax(bound, cells[m].figure[CELL_BOUND]);
    }
    for (int m = 0; m < comparison->method_count; m++) {
        const double cost = cells[m].figure[CELL_COST];
        cells[m].figure[CELL_RATIO] = cost == bound ? 1 : bound > 0 ? cost / bound : NAN;
    }
    for (int i = 0; i < STAGES; i++) {
        sets_free(&runner.stages[i].relaxation.pairs);
        cclp_result_free(runner.stages[i].result);
    }
    tags_free(&runner.truth);
    cclp_graph_free(runner.instance);
}
