/* `sweep`: one analysis for each combination of the axes' values. */
#include "analysis/factor_sdp.h"
#include "analysis/sweep.h"
#include "analysis/table.h"
#include "base/hash.h"
#include "model/result.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>

enum { FIGURES = 6, LINE_SIZE = PATH_MAX + 1024 };

typedef struct {
    Context *context;
    const Rule *rule;
    Backend backend;
    Axis axes[MAX_AXES];
    int axis_count;
    bool is_sdp, has_alpha;
    int64_t rows, computed, invalid;
    char fingerprint[20];
    SweepFile file;
} Sweep;

typedef struct {
    char key[LINE_SIZE], grid[PATH_MAX];
    double alpha;
    Parameter parameters[MAX_AXES];
    int parameter_count;
} Setting;

static const char *figure_names(const Sweep *sweep) {
    if (!sweep->is_sdp)
        return sweep->has_alpha ? "least_slack,best_alpha,x1,x2,x3,p"
                                : "best_alpha,plus_edges,x1,x2,x3,p";
    return sweep->has_alpha ? "optimum,holds,cells" : "best_alpha,holds,cells";
}

/* The last axis varies fastest. */
static void find_setting(const Sweep *sweep, int64_t row, Setting *setting) {
    const Options *options = &sweep->context->options;
    *setting = (Setting){.alpha = options->alpha};
    (void)snprintf(setting->grid, sizeof setting->grid, "%s",
                   options->grid ? options->grid : "paper");
    int64_t span = sweep->rows;
    for (const Axis *axis = sweep->axes; axis < sweep->axes + sweep->axis_count; axis++) {
        span /= (int64_t)axis->values.end.size;
        const Span value =
            names_get(&axis->values, (int32_t)(row / span % (int64_t)axis->values.end.size));
        const size_t used = strlen(setting->key);
        (void)snprintf(setting->key + used, LINE_SIZE - used, "%s%.*s",
                       axis > sweep->axes ? "," : "", (int)value.length, value.text);
        if (span_is(axis->name, "alpha"))
            (void)parse_real(value, &setting->alpha);
        else if (span_is(axis->name, "grid"))
            (void)snprintf(setting->grid, sizeof setting->grid, "%.*s", (int)value.length,
                           value.text);
        else
            setting->parameters[setting->parameter_count++] = (Parameter){axis->name, value};
    }
}

static Status triangle_figures(Sweep *sweep, const Rule *rule, double alpha,
                               double figures[FIGURES]) {
    TriangleTable table;
    Status status = table_start(sweep->context, rule, sweep->context->options.step, &table);
    if (status == CCLP_OK)
        status = table_fill(sweep->context, &sweep->backend, MAX(alpha, 1), false, &table);
    if (status == CCLP_OK) {
        double plus_edges = 0;
        for (int i = 0; i < table.worst.sides; i++) {
            figures[2 + i] = table.x[table.worst.point[i]];
            plus_edges += table.side[table.worst.point[i]].plus;
        }
        figures[0] = sweep->has_alpha ? table_least_slack(&table) : sample_alpha(&table.worst);
        figures[1] = sweep->has_alpha ? sample_alpha(&table.worst) : plus_edges;
        figures[5] = table.worst.p;
    }
    table_free(&table);
    return status;
}

static Status sdp_figures(Sweep *sweep, const Rule *rule, const Setting *setting,
                          double figures[FIGURES]) {
    Context *context = sweep->context;
    Grid grid;
    FactorSdp sdp = {0};
    double alpha = setting->alpha;
    Status status = grid_load(context, setting->grid, &grid);
    if (status == CCLP_OK)
        status = factor_sdp_start(context, rule, &grid, &sdp);
    if (status == CCLP_OK)
        status = sweep->has_alpha ? factor_sdp_solve(context, &sweep->backend, &sdp, alpha, true)
                                  : factor_sdp_minimise(context, &sweep->backend, &sdp, &alpha);
    figures[0] = sweep->has_alpha ? sdp.optimum : sdp.holds ? alpha : NAN;
    figures[1] = sdp.holds;
    figures[2] = sdp.cells;
    factor_sdp_free(&sdp);
    grid_free(&grid);
    return status;
}

/* A setting that makes no rule, such as thresholds out of order, gets a row with no figures. */
static Status compute_row(Sweep *sweep, const Setting *setting) {
    double figures[FIGURES] = {NAN, NAN, NAN, NAN, NAN, NAN};
    Rule *rule = NULL;
    Text text = {sweep->context, sweep->rule->name, span_of(sweep->rule->source), 0};
    Status status = rule_parse(&text, setting->parameters, setting->parameter_count, &rule);
    if (status == CCLP_OK) {
        status = sweep->is_sdp ? sdp_figures(sweep, rule, setting, figures)
                               : triangle_figures(sweep, rule, setting->alpha, figures);
    } else if (status == CCLP_ERROR_INPUT) {
        if (sweep->invalid++ == 0)
            note(sweep->context, "settings that make no rule get empty rows; the first is %s (%s)",
                 setting->key, sweep->context->error);
        status = CCLP_OK;
    }
    cclp_rule_free(rule);
    if (status != CCLP_OK || sweep->context->stop != STOP_NONE)
        return status;
    char rest[(FIGURES + 1) * (REAL_TEXT_SIZE + 1)], number[REAL_TEXT_SIZE],
        *end = stpcpy(stpcpy(rest, ","), sweep->fingerprint);
    for (int i = 0; i < (sweep->is_sdp ? 3 : FIGURES); i++)
        end = stpcpy(stpcpy(end, ","),
                     isnan(figures[i])
                         ? ""
                         : format_real(figures[i] = round(figures[i] * 1e7) / 1e7 + 0.0, number));
    sweep->computed++;
    return sweep_file_append(&sweep->file, setting->key, rest, figures[0]);
}

static Status check_axis(Sweep *sweep, const Axis *axis) {
    Context *context = sweep->context;
    const bool is_alpha = span_is(axis->name, "alpha"), is_grid = span_is(axis->name, "grid");
    for (const Axis *other = sweep->axes; other < axis; other++)
        if (spans_equal(other->name, axis->name))
            return fail(context, CCLP_ERROR_INPUT, "'%.*s' is varied twice",
                        SPAN_FORMAT(axis->name));
    if (is_grid && !sweep->is_sdp)
        return fail(context, CCLP_ERROR_INPUT, "only the analysis sdp has a grid");
    if (!is_alpha && !is_grid && !rule_has_parameter(sweep->rule, axis->name))
        return fail(context, CCLP_ERROR_INPUT, "%s has no parameter '%.*s'", sweep->rule->name,
                    SPAN_FORMAT(axis->name));
    sweep->has_alpha |= is_alpha;
    for (int32_t i = 0; (is_alpha || is_grid) && i < (int32_t)axis->values.end.size; i++) {
        const Span value = names_get(&axis->values, i);
        char path[PATH_MAX];
        double alpha = 0;
        if (is_alpha && !(parse_real(value, &alpha) && alpha >= 1 && alpha < 2))
            return fail(context, CCLP_ERROR_INPUT, "alpha %.*s is outside [1, 2)",
                        SPAN_FORMAT(value));
        if (is_alpha)
            continue;
        Grid grid;
        (void)snprintf(path, sizeof path, "%.*s", (int)value.length, value.text);
        const Status status = grid_load(context, path, &grid);
        grid_free(&grid);
        TRY(status);
    }
    if ((sweep->rows *= (int64_t)axis->values.end.size) > MAX_SWEEP_ROWS)
        return fail(context, CCLP_ERROR_INPUT, "the sweep has more than %d rows", MAX_SWEEP_ROWS);
    return CCLP_OK;
}

static Status open_sweep(Sweep *sweep, const char *const *ranges, int count, const char *path) {
    const Options *options = &sweep->context->options;
    char header[LINE_SIZE], *end = header, number[REAL_TEXT_SIZE];
    for (; sweep->axis_count < count;) {
        Axis *axis = &sweep->axes[sweep->axis_count];
        TRY(axis_parse(sweep->context, ranges[sweep->axis_count++], axis));
        TRY(check_axis(sweep, axis));
        end += snprintf(end, 64, "%.*s,", SPAN_FORMAT(axis->name));
    }
    (void)stpcpy(stpcpy(end, "setup,"), figure_names(sweep));
    uint64_t hash =
        hash_text(hash_text(EMPTY_HASH, sweep->rule->source), format_real(options->alpha, number));
    hash = hash_text(hash, !sweep->is_sdp  ? format_real(options->step, number)
                           : options->grid ? options->grid
                                           : "paper");
    /* The letter keeps a spreadsheet from reading it as a number. */
    (void)snprintf(sweep->fingerprint, sizeof sweep->fingerprint, "h%08" PRIx64,
                   (hash ^ hash >> 32) & UINT32_MAX);
    TRY(backend_open(sweep->context, (BackendChoice)options->backend, &sweep->backend));
    return sweep_file_open(sweep->context, path, header, count, sweep->fingerprint, &sweep->file);
}

static Status run_sweep(Sweep *sweep, Result **result) {
    Context *context = sweep->context;
    Setting setting;
    int64_t found = 0;
    for (int64_t row = 0; row < sweep->rows; row++) {
        find_setting(sweep, row, &setting);
        found += names_find(&sweep->file.keys, span_of(setting.key)) >= 0;
    }
    for (int64_t row = 0; row < sweep->rows && !should_stop(context); row++) {
        find_setting(sweep, row, &setting);
        if (names_find(&sweep->file.keys, span_of(setting.key)) >= 0)
            continue;
        const int64_t done = found + sweep->computed;
        if (sweep->computed)
            set_progress_heading(
                context, "row %" PRId64 " of %" PRId64 ", about %.0f s left", done + 1, sweep->rows,
                elapsed_seconds(context) / (double)sweep->computed * (double)(sweep->rows - done));
        TRY(compute_row(sweep, &setting));
    }
    char figure[32];
    (void)snprintf(figure, sizeof figure, "%.*s", (int)strcspn(figure_names(sweep), ","),
                   figure_names(sweep));
    if (context->options.plot)
        TRY(draw_sweep(&sweep->file, sweep->axes, sweep->axis_count, figure,
                       context->options.plot));
    const bool complete = found + sweep->computed == sweep->rows;
    json_t *figures = json_pack(
        "{sI sI sI sI sb ss ss sf}", "rows", (json_int_t)sweep->rows, "resumed", (json_int_t)found,
        "computed", (json_int_t)sweep->computed, "invalid", (json_int_t)sweep->invalid, "complete",
        complete, "backend", sweep->backend.operations->name, "stop_reason",
        complete ? "done" : stop_reason(context, "done"), "seconds", elapsed_seconds(context));
    return result_new(context, figures, NULL, 0, result);
}

cclp_status cclp_sweep(cclp_context *context, const cclp_rule *rule, const char *const *ranges,
                       int range_count, const char *path, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    TRY(require_pivot_rule(context, rule));
    if (range_count < 1 || range_count > MAX_AXES || strcmp(path, "-") == 0)
        return fail(context, CCLP_ERROR_INPUT,
                    "a sweep varies 1 to %d things, and writes to a file", MAX_AXES);
    Sweep sweep = {context, rule, .is_sdp = context->options.analysis == ANALYSIS_SDP,
                   .has_alpha = context->options.alpha > 0, .rows = 1};
    Status status = open_sweep(&sweep, ranges, range_count, path);
    if (status == CCLP_OK)
        status = run_sweep(&sweep, result);
    sweep_file_close(&sweep.file);
    backend_close(&sweep.backend);
    for (int i = 0; i < sweep.axis_count; i++)
        names_free(&sweep.axes[i].values);
    return status;
}
