/* A relaxation is solved once, and its time counts for every method that rounds it. */
#include "api/compare.h"

#include "io/input.h"
#include "io/stored/solution_file.h"
#include "io/table/tags_file.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { PLUS_EDGES, TRIANGLE_LP, STANDARD_SDP, CLUSTER_LP, SUBCLUSTER_LP, STAGES };

typedef struct {
    bool done;
    Outcome outcome;
    RelaxedSolution relaxation;
    cclp_solution *solution;
} Stage;

typedef struct {
    Comparison *comparison;
    int graph;
    const char *path;
    Context run;
    Instance *instance;
    uint64_t graph_hash;
    Tags truth;
    Stage stages[STAGES];
} Runner;

/* A context with its own clock. It borrows the parent's texts, so it is never freed. */
static Context *start_run(Runner *runner, int64_t seed, double time_limit) {
    Context *run = memcpy(&runner->run, runner->comparison->context, sizeof runner->run);
    Options *options = &run->options;
    options->seed = seed;
    options->time_limit = time_limit;
    options->output = options->table = options->plot = options->pairs = options->report = NULL;
    options->certificate = options->checkpoint = options->trace = options->review = NULL;
    options->truth = NULL;  /* the runner has read it */
    run->ranks.workers = 0; /* they have graphs of their own */
    run->note = NULL;
    run->progress = NULL;
    cclp_start_clock(run);
    begin_job(run, time_limit);
    return run;
}

static void end_run(const Context *run, Status status, Outcome *outcome) {
    RunStatus own = status == CCLP_OK ? RUN_OK : RUN_FAILED;
    if (run->stop != STOP_NONE && status != CCLP_ERROR_RESOURCE)
        own = run->stop == STOP_CANCELLED ? RUN_INTERRUPTED : RUN_TIME_LIMIT;
    outcome->status = MAX(outcome->status, own);
    if (status != CCLP_OK)
        (void)snprintf(outcome->message, sizeof outcome->message, "%.250s", run->error);
}

static Status solve_lp(Context *run, const Runner *runner, Stage *stage) {
    Result *result = NULL;
    const Status status = cclp_lp(run, runner->instance, NULL, &result);
    if (status == CCLP_OK) {
        stage->outcome.figure[CELL_BOUND] = cclp_result_number(result, "lower_bound");
        stage->solution = result->solution;
        result->solution = NULL;
    }
    cclp_result_free(result);
    return status;
}

/* A saved z brings its time, but no bound: nothing here would have proved it. */
static Status read_or_solve_lp(Context *run, const Runner *runner, Stage *stage) {
    char buffer[PATH_MAX];
    const char *path = path_for_graph(runner->path, run->options.solutions, buffer);
    if (access(path, F_OK) == 0) {
        TRY(read_solution_file(run, runner->instance, path, &stage->solution));
        stage->outcome.figure[CELL_LP_SECONDS] = stage->solution->seconds;
        return CCLP_OK;
    }
    TRY(solve_lp(run, runner, stage));
    stage->solution->seconds = round(elapsed_seconds(run) * 1e3) / 1e3;
    if (run->stop == STOP_CANCELLED || stage->solution->state == SOLUTION_CLUSTERING)
        return CCLP_OK;
    return write_solution_file(run, runner->instance, stage->solution, path);
}

/* Once z is priced out, the time limit has only cut its bound short. */
static void judge_solution(const Runner *runner, Stage *stage) {
    const SolutionState state = stage->solution->state;
    Outcome *outcome = &stage->outcome;
    if (outcome->status <= RUN_TIME_LIMIT && state != SOLUTION_UNKNOWN)
        outcome->status = state <= SOLUTION_PRICED_OUT ? RUN_OK : RUN_TIME_LIMIT;
    if (state == SOLUTION_CLUSTERING)
        (void)snprintf(outcome->message, sizeof outcome->message,
                       "the LP had no time to leave its first clustering, so nothing was rounded");
    else
        (void)fractional_cost(&runner->instance->graph, &runner->instance->weights,
                              &stage->solution->z, &outcome->figure[CELL_RELAXATION]);
}

static int stage_of(const Method *method) {
    if (method->kind == KIND_SUBCLUSTER)
        return SUBCLUSTER_LP;
    if (method->kind != KIND_BASELINE)
        return CLUSTER_LP;
    if (method->baseline == BASELINE_PIVOT)
        return PLUS_EDGES;
    return method->baseline == BASELINE_SDP ? STANDARD_SDP : TRIANGLE_LP;
}

static const Stage *reach_stage(Runner *runner, const Method *method) {
    const int index = stage_of(method);
    Stage *stage = &runner->stages[index];
    if (stage->done)
        return stage;
    *stage = (Stage){true, blank_outcome()};
    const Options *options = &runner->comparison->context->options;
    Context *run = start_run(runner, options->seed,
                             options->lp_time_limit > 0 ? options->lp_time_limit
                                                        : runner->comparison->time_limit);
    run->options.method = index == SUBCLUSTER_LP ? METHOD_SUBCLUSTER : METHOD_COLUMNS;
    Status status = CCLP_OK;
    if (index == CLUSTER_LP && options->solutions)
        status = read_or_solve_lp(run, runner, stage);
    else if (index >= CLUSTER_LP)
        status = solve_lp(run, runner, stage);
    else
        status =
            relax_for_baseline(run, &runner->instance->graph, method->baseline, &stage->relaxation);
    end_run(run, status, &stage->outcome);
    if (status != CCLP_OK)
        stage->outcome.status = RUN_FAILED;
    if (isnan(stage->outcome.figure[CELL_LP_SECONDS]))
        stage->outcome.figure[CELL_LP_SECONDS] = elapsed_seconds(run);
    if (stage->solution)
        judge_solution(runner, stage);
    return stage;
}

static Status score_rival(Context *run, const Runner *runner, const Method *method, double *seconds,
                          Result **result) {
    int32_t *labels = calloc((size_t)runner->instance->graph.n + 1, sizeof *labels);
    TRY(check_memory(run, labels));
    Status status = run_rival(run, method->rival, runner->path, runner->instance, labels, seconds);
    if (status == CCLP_OK)
        status = cclp_cost(run, runner->instance, labels, result);
    if (status == CCLP_OK)
        (*result)->labels = labels;
    else
        free(labels);
    return status;
}

static Status run_own_method(Context *run, const Runner *runner, const Method *method,
                             const Stage *stage, Result **result) {
    run->options.derandomize = method->kind == KIND_DERANDOMIZED;
    if (!stage)
        return cclp_solve(run, runner->instance, NULL, result);
    if (stage->solution)
        return cclp_round(run, runner->instance, stage->solution,
                          &(const cclp_rule *){method->rule}, 1, result);
    return finish_baseline(run, runner->instance, method->baseline, &stage->relaxation, result);
}

static Status take_figures(Runner *runner, const Method *method, const Result *result,
                           double *figure) {
    figure[CELL_COST] =
        fmin(cclp_result_number(result, "cost"), cclp_result_number(result, "best_cost"));
    figure[CELL_BOUND] = fmax(figure[CELL_BOUND], cclp_result_number(result, "lower_bound"));
    if (method->kind == KIND_BASELINE)
        figure[CELL_RELAXATION] =
            fmin(cclp_result_number(result, "lp_value"), cclp_result_number(result, "sdp_value"));
    if (method->kind != KIND_DERANDOMIZED && method->kind != KIND_SOLVE) {
        figure[CELL_MEAN_TRIAL_COST] = cclp_result_number(result, "mean_cost");
        figure[CELL_TRIALS] = cclp_result_number(result, "trials");
    }
    if (!result->labels || !runner->truth.of_record.size)
        return CCLP_OK;
    Scores own;
    TRY(check_memory(&runner->run, score_against(&runner->truth, result->labels, &own)));
    const double scores[] = {own.precision, own.recall, own.f1, own.ari, own.nmi};
    memcpy(figure + CELL_PRECISION, scores, sizeof scores);
    return CCLP_OK;
}

static Outcome run_once(Runner *runner, const Method *method, int64_t seed) {
    const bool has_stage = method->kind != KIND_SOLVE && method->kind != KIND_RIVAL;
    const Stage *stage = has_stage ? reach_stage(runner, method) : NULL;
    Outcome outcome = stage ? stage->outcome : blank_outcome();
    if (outcome.status >= RUN_INTERRUPTED || outcome.message[0])
        return outcome;
    Context *run = start_run(runner, seed, runner->comparison->time_limit);
    Result *result = NULL;
    double *seconds = &outcome.figure[CELL_SECONDS];
    Status status = CCLP_OK;
    if (method->kind == KIND_RIVAL) {
        status = score_rival(run, runner, method, seconds, &result);
    } else {
        status = run_own_method(run, runner, method, stage, &result);
        *seconds = elapsed_seconds(run) + fmax(outcome.figure[CELL_LP_SECONDS], 0);
    }
    if (status == CCLP_OK)
        status = take_figures(runner, method, result, outcome.figure);
    end_run(run, status, &outcome);
    cclp_result_free(result);
    return outcome;
}

static uint64_t hash_bytes(uint64_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = hash_byte(hash, ((const uint8_t *)data)[i]);
    return hash;
}

/* Reading may change a weight's last digits, so they do not count. */
static uint64_t hash_solution(uint64_t hash, const SetList *z) {
    FOR_SETS (set, z) {
        hash = hash_bytes(hash, set_members(z, set), (size_t)set->count * sizeof(int32_t));
        hash = hash_bytes(hash, &(float){(float)set->weight}, sizeof(float));
    }
    return hash;
}

/* All that a method's runs on this graph depend on, but for the options and the seed. */
static uint64_t hash_input(Runner *runner, const Method *method) {
    uint64_t hash = hash_text(runner->graph_hash, method->name);
    if (method->rule && method->rule->source)
        hash = hash_text(hash, method->rule->source);
    if (method->rival && method->rival->command)
        hash = hash_text(hash, method->rival->command);
    if (!rounds_cluster_lp(method) || !runner->comparison->context->options.solutions)
        return hash;
    const cclp_solution *solution = reach_stage(runner, method)->solution;
    return solution ? hash_solution(hash, &solution->z) : hash;
}

Status save_runs(Comparison *comparison, int graph) {
    const Runs *runs = &comparison->graphs[graph].runs;
    for (size_t i = 0; comparison->file.journal.context && i < runs->size; i++) {
        Run *run = &runs->data[i];
        if (run->is_saved || run->outcome.status >= RUN_INTERRUPTED)
            continue;
        TRY(runs_file_append(&comparison->file, comparison->paths[graph],
                             comparison->methods[run->method].name, run));
        run->is_saved = true;
    }
    return CCLP_OK;
}

static Status add_run(Runner *runner, Run run) {
    Comparison *comparison = runner->comparison;
    TRY(check_memory(comparison->context,
                     VECTOR_PUSH(comparison->graphs[runner->graph].runs, run)));
    return save_runs(comparison, runner->graph);
}

/* A file of labels may have changed, and is quick to score, so its cost is part of its input. */
static Status run_method(Runner *runner, int index) {
    Context *context = runner->comparison->context;
    const Method *method = &runner->comparison->methods[index];
    const bool is_file = method->rival && method->rival->labels;
    const int64_t seeds = is_file || method->kind == KIND_DERANDOMIZED ? 1 : context->options.seeds;
    const uint64_t input = hash_input(runner, method);
    RunStatus status = RUN_OK;
    for (int64_t offset = 0; offset < seeds && status < RUN_INTERRUPTED; offset++) {
        Run run = {index,
                   (int64_t)(((uint64_t)context->options.seed + (uint64_t)offset) & INT64_MAX)};
        run.input = hash_bytes(input, &run.seed, sizeof run.seed);
        if (is_file) {
            run.outcome = run_once(runner, method, run.seed);
            run.input = hash_bytes(run.input, &run.outcome.figure[CELL_COST], sizeof(double));
        }
        const Run *saved = find_saved_run(&runner->comparison->saved, run.input);
        run.is_saved = saved;
        if (saved) {
            run.outcome = saved->outcome;
        } else if (should_stop(context)) {
            run.outcome = blank_outcome();
            run.outcome.status = RUN_INTERRUPTED;
        } else if (!is_file) {
            run.outcome = run_once(runner, method, run.seed);
        }
        status = run.outcome.status;
        TRY(add_run(runner, run));
    }
    return CCLP_OK;
}

static Status read_inputs(Context *run, Runner *runner) {
    char path[PATH_MAX], hash[HASH_TEXT_SIZE];
    TRY(cclp_graph_read(run, runner->path, &runner->instance));
    TRY(check_objective(run, runner->instance, OBJECTIVE_DISAGREEMENTS));
    const Span name = bare_name(runner->path);
    runner->graph_hash = hash_text(hash_bytes(EMPTY_HASH, name.text, name.length),
                                   instance_hash(runner->instance, hash));
    GraphRuns *own = &runner->comparison->graphs[runner->graph];
    own->vertices = runner->instance->graph.n;
    own->plus_edges = runner->instance->plus_edges;
    const char *truth = runner->comparison->context->options.truth;
    if (!truth)
        return CCLP_OK;
    return read_tags_file(run, runner->instance, path_for_graph(runner->path, truth, path),
                          TAG_TRUTH, &runner->truth);
}

Status compare_on_graph(Comparison *comparison, int graph) {
    Context *context = comparison->context;
    Runner runner = {comparison, graph, comparison->paths[graph]};
    comparison->graphs[graph].vertices = -1;
    Outcome reading = blank_outcome();
    Context *run = start_run(&runner, context->options.seed, INFINITY);
    run->note = context->note;
    if (should_stop(context))
        reading.status = RUN_INTERRUPTED;
    else
        end_run(run, read_inputs(run, &runner), &reading);
    Status status = CCLP_OK;
    for (int m = 0; status == CCLP_OK && m < comparison->method_count; m++) {
        report_progress(context, "%s  %s", runner.path, comparison->methods[m].name);
        status = reading.status == RUN_OK
                     ? run_method(&runner, m)
                     : add_run(&runner, (Run){m, context->options.seed, .outcome = reading});
    }
    for (int i = 0; i < STAGES; i++) {
        sets_free(&runner.stages[i].relaxation.pairs);
        solution_free(runner.stages[i].solution);
    }
    tags_free(&runner.truth);
    cclp_graph_free(runner.instance);
    return status;
}
