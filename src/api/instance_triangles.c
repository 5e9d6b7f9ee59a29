/* `triangles` for one instance. */
#include "api/grid_file.h"
#include "api/outputs.h"
#include "api/result.h"
#include "io/json_file.h"
#include "io/output.h"
#include "io/stored/npy_file.h"
#include "model/instance.h"
#include "report/pages.h"
#include "report/tables.h"
#include "verify/ratio/ratio_claim.h"

#include <limits.h>
#include <math.h>

typedef struct {
    Context *context;
    Backend backend;
    Grid grid;
    Survey survey;
    Moments moments;
    json_t *certificate;
    RatioClaim claim;
    bool has_claim;
    double alpha;
} InstanceJob;

/* The certificate brings its own grid, and its alpha unless a larger one is given. */
static Status load_certificate(InstanceJob *job, const Rule *rule, const char *path) {
    Context *context = job->context;
    Checker checker = {context, path};
    TRY(read_json(context, path, &job->certificate));
    if (!has_format(job->certificate, RATIO_FORMAT, 1))
        return malformed(&checker, "format", "\"" RATIO_FORMAT "\", with \"version\" 1");
    job->has_claim = true;
    TRY(ratio_claim_read(&checker, job->certificate, &job->claim));
    if (checker.flaw[0])
        return fail(context, CCLP_ERROR_INPUT, "%s: %s", path, checker.flaw);
    json_t *own = json_lines(rule->source);
    TRY(check_memory(context, own));
    const bool same = json_equal(own, json_object_get(job->certificate, "rule"));
    json_decref(own);
    if (!same)
        return fail(context, CCLP_ERROR_INPUT, "%s is a certificate for another rule", path);
    char points[(MAX_CLAIM_INTERVALS + 1) * (REAL_TEXT_SIZE + 1)], *end = points;
    for (int i = 0; i <= job->claim.grid[0].intervals; i++) {
        const long hundred_millionths = lround(mpq_get_d(job->claim.grid[0].x[i]) * 1e8);
        end += snprintf(end, REAL_TEXT_SIZE, "%ld.%08ld ", hundred_millionths / 100000000,
                        hundred_millionths % 100000000);
    }
    if (job->alpha == 0)
        job->alpha = round(mpq_get_d(job->claim.alpha) * 1e12) / 1e12;
    return grid_parse(&(Text){context, path, span_of(points), 0}, &job->grid);
}

/* <A, Q> + <B, F>, which the certificate says the total slack is at least. */
static double certified_slack(const InstanceJob *job) {
    double sum = 0;
    for (int kind = 0; kind < MATRIX_KINDS; kind++)
        for (int32_t i = 0; i < job->grid.intervals * job->grid.intervals; i++)
            sum += mpq_get_d(job->claim.dual[kind == COVARIANCE ? COVARIANCE_DUAL : FREQUENCY_DUAL]
                                 .matrix[i]) *
                   job->moments.sum[kind][i];
    return sum;
}

static Status make_result(const InstanceJob *job, Result **result) {
    Context *context = job->context;
    const Survey *survey = &job->survey;
    if (context->stop != STOP_NONE)
        return result_new(context,
                          json_pack("{ss sf}", "stop_reason", stop_reason(context, ""), "seconds",
                                    elapsed_seconds(context)),
                          NULL, 0, result);
    if (context->options.table)
        TRY(write_census_cells(context, survey, job->alpha, context->options.table));
    const double budget = budget_scale(job->alpha) * survey->budget, slack = budget - survey->cost;
    const double certified = job->has_claim ? certified_slack(job) : 0, noise = 1e-6 * (1 + budget);
    json_int_t occupied = 0;
    for (int32_t cell = 0; cell < survey->census.cells; cell++)
        occupied += survey->count[cell] > 0;
    json_t *figures = json_pack(
        "{sf sf sf sf sI sf sb so* so* ss ss sf}", "alpha", job->alpha, "total_cost", survey->cost,
        "total_budget", budget, "total_slack", slack, "occupied_cells", occupied, "min_eigenvalue",
        job->moments.least_eigenvalue, "psd", job->moments.is_psd, "certified_slack",
        job->has_claim ? json_real(certified) : NULL, "consistent",
        job->has_claim ? json_boolean(slack >= certified - noise && certified >= -noise) : NULL,
        "backend", backend_name(&job->backend), "stop_reason", "done", "seconds",
        elapsed_seconds(context));
    return result_new(context, figures, NULL, 0, result);
}

static void append_matrices(void *files, int kind, const double *entries, size_t count) {
    npy_append((OutputFile *)files + kind, entries, count);
}

/* Finds the moments, and writes them unless the job is stopped. */
static Status write_moments(InstanceJob *job, const char *prefix) {
    static const char *const NAMES[2 * MATRIX_KINDS] = {"Q_u", "F_u", "Q", "F"};
    Context *context = job->context;
    const int32_t order = job->grid.intervals;
    OutputFile files[COUNT_OF(NAMES)] = {0};
    char paths[COUNT_OF(NAMES)][PATH_MAX];
    Status status = CCLP_OK;
    for (size_t i = 0; status == CCLP_OK && i < COUNT_OF(NAMES); i++) {
        (void)snprintf(paths[i], PATH_MAX, "%s%s.npy", prefix, NAMES[i]);
        status = npy_open(context, paths[i], i < MATRIX_KINDS ? job->survey.census.n : -1, order,
                          &files[i]);
    }
    if (status == CCLP_OK)
        status = find_moments(context, &job->backend, &job->survey,
                              &(MatrixSink){append_matrices, files}, &job->moments);
    for (int kind = 0; status == CCLP_OK && kind < MATRIX_KINDS; kind++)
        npy_append(&files[MATRIX_KINDS + kind], job->moments.sum[kind], (size_t)order * order);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (status == CCLP_OK && context->stop == STOP_NONE)
            status = output_close(&files[i]);
        output_discard(&files[i]);
    }
    return status;
}

static Status analyse(InstanceJob *job, const Graph *graph, const SetList *z, const Rule *rule,
                      Result **result) {
    Context *context = job->context;
    const Options *options = &context->options;
    TRY(require_pivot_rule(context, rule));
    if (options->plot)
        return fail(context, CCLP_ERROR_INPUT, "plot draws a rule's slack, and takes no graph");
    TRY(options->against ? load_certificate(job, rule, options->against)
                         : grid_load(context, options->grid, &job->grid));
    if (job->alpha == 0)
        return fail(context, CCLP_ERROR_INPUT, "an instance's budget needs an alpha");
    TRY(backend_open(context, (BackendChoice)options->backend, &job->backend));
    TRY(survey_start(context, graph, z, rule, &job->grid, &job->survey));
    TRY(survey_count(context, &job->backend, &job->survey));
    for (int kind = 0; kind < MATRIX_KINDS; kind++)
        job->moments.sum[kind] =
            ARENA_NEW(&job->survey.arena, double, job->grid.intervals * job->grid.intervals);
    TRY(check_memory(context, !job->survey.arena.failed));
    TRY(options->matrices
            ? write_moments(job, options->matrices)
            : find_moments(context, &job->backend, &job->survey, NULL, &job->moments));
    TRY(make_result(job, result));
    return options->report && context->stop == STOP_NONE
               ? keep_result_if(write_instance_page(context, (*result)->figures, rule, &job->survey,
                                                    &job->moments),
                                result)
               : CCLP_OK;
}

cclp_status cclp_instance_triangles(cclp_context *context, const cclp_graph *graph,
                                    const cclp_solution *solution, const cclp_rule *rule,
                                    cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context,
                      SOURCES(graph->source, solution->source, rule->file,
                              file_id(context->options.grid), file_id(context->options.against)),
                      AS_TABLE(context->options.table), AS_PAGE(context->options.report)));
    TRY(require_unweighted(context, graph, "the triangle analysis"));
    TRY(check_solution_fits(context, &graph->graph, solution));
    InstanceJob job = {context, .alpha = context->options.alpha};
    const Status status = analyse(&job, &graph->graph, &solution->z, rule, result);
    if (job.has_claim)
        ratio_claim_free(&job.claim);
    json_decref(job.certificate);
    survey_free(&job.survey);
    grid_free(&job.grid);
    backend_close(&job.backend);
    return status;
}
