#include "api/sweep_rows.h"

#include "analysis/cells/factor_sdp.h"
#include "analysis/triangles/table.h"
#include "api/grid_file.h"

#include <math.h>
#include <string.h>

const char *figure_names(const Sweep *sweep) {
    if (sweep->analysis == ANALYSIS_PROVE)
        return "alpha,sampled_alpha,kernel_degree";
    if (sweep->analysis == ANALYSIS_TRIANGLES)
        return sweep->has_alpha ? "least_slack,best_alpha,x1,x2,x3,p"
                                : "best_alpha,plus_edges,x1,x2,x3,p";
    return sweep->has_alpha ? "optimum,holds,cells" : "best_alpha,holds,cells";
}

/* The last axis varies fastest. */
void find_setting(const Sweep *sweep, int64_t row, Setting *setting) {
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
        (void)snprintf(setting->key + used, SWEEP_LINE_SIZE - used, "%s%.*s",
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

static Status triangle_figures(const Sweep *sweep, const Rule *rule, double alpha,
                               double figures[ROW_FIGURES]) {
    TriangleTable table;
    Status status = table_start(sweep->context, rule, sweep->context->options.step, &table);
    if (status == CCLP_OK)
        status = table_fill(sweep->context, sweep->backend, MAX(alpha, 1), false, &table);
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

static Status sdp_figures(const Sweep *sweep, const Rule *rule, const Setting *setting,
                          double figures[ROW_FIGURES]) {
    Context *context = sweep->context;
    Grid grid;
    FactorSdp sdp = {0};
    double alpha = setting->alpha;
    Status status = grid_load(context, setting->grid, &grid);
    if (status == CCLP_OK)
        status = factor_sdp_start(context, rule, &grid, &sdp);
    if (status == CCLP_OK)
        status = sweep->has_alpha ? factor_sdp_solve(context, sweep->backend, &sdp, alpha, true)
                                  : factor_sdp_minimise(context, sweep->backend, &sdp, &alpha);
    figures[0] = sweep->has_alpha ? sdp.optimum : sdp.holds ? alpha : NAN;
    figures[1] = sdp.holds;
    figures[2] = sdp.cells;
    factor_sdp_free(&sdp);
    grid_free(&grid);
    return status;
}

static Status proof_figures(const Sweep *sweep, const Rule *rule, double figures[ROW_FIGURES]) {
    static const char *const KEYS[] = {"alpha", "sampled_alpha", "kernel_degree"};
    Context *context = sweep->context, run;
    memcpy(&run, context, sizeof run);
    run.options.report = run.options.certificate = NULL;
    run.options.time_limit = INFINITY; /* a row that was hurried would stay in the file */
    run.clock_pinned = true;
    run.progress = NULL;
    Result *result = NULL;
    const Status status = cclp_prove(&run, rule, &result);
    for (size_t i = 0; status == CCLP_OK && i < COUNT_OF(KEYS); i++)
        figures[i] = cclp_result_number(result, KEYS[i]);
    cclp_result_free(result);
    context->stop = run.stop;
    return status == CCLP_OK ? CCLP_OK : fail(context, status, "%s", run.error);
}

/* A setting that makes no rule, such as thresholds out of order, gets a row with no figures. */
Status compute_row(const Sweep *sweep, int64_t row, SweepRow *outcome) {
    *outcome = (SweepRow){{NAN, NAN, NAN, NAN, NAN, NAN}};
    Setting setting;
    find_setting(sweep, row, &setting);
    Rule *rule = NULL;
    Text text = {sweep->context, sweep->rule->name, span_of(sweep->rule->source), 0};
    Status status = rule_parse(&text, setting.parameters, setting.parameter_count, &rule);
    if (status == CCLP_OK) {
        status = sweep->analysis == ANALYSIS_PROVE ? proof_figures(sweep, rule, outcome->figures)
                 : sweep->analysis == ANALYSIS_SDP
                     ? sdp_figures(sweep, rule, &setting, outcome->figures)
                     : triangle_figures(sweep, rule, setting.alpha, outcome->figures);
    } else if (status == CCLP_ERROR_INPUT) {
        (void)snprintf(outcome->flaw, sizeof outcome->flaw, "%.250s", sweep->context->error);
        status = CCLP_OK;
    }
    cclp_rule_free(rule);
    outcome->is_stopped = sweep->context->stop != STOP_NONE;
    return status;
}

static Status check_axis(Sweep *sweep, const Axis *axis) {
    Context *context = sweep->context;
    const bool is_alpha = span_is(axis->name, "alpha"), is_grid = span_is(axis->name, "grid");
    for (const Axis *other = sweep->axes; other < axis; other++)
        if (spans_equal(other->name, axis->name))
            return fail(context, CCLP_ERROR_INPUT, "'%.*s' is varied twice",
                        SPAN_FORMAT(axis->name));
    if (is_grid && sweep->analysis != ANALYSIS_SDP)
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

Status start_axes(Sweep *sweep, const char *const *ranges, int count) {
    sweep->analysis = (Analysis)sweep->context->options.analysis;
    sweep->has_alpha = sweep->context->options.alpha > 0;
    sweep->rows = 1;
    while (sweep->axis_count < count) {
        Axis *axis = &sweep->axes[sweep->axis_count];
        TRY(axis_parse(sweep->context, ranges[sweep->axis_count++], axis));
        TRY(check_axis(sweep, axis));
    }
    return sweep->has_alpha && sweep->analysis == ANALYSIS_PROVE
               ? fail(sweep->context, CCLP_ERROR_INPUT,
                      "the analysis prove finds alpha, and takes none")
               : CCLP_OK;
}

void free_axes(Sweep *sweep) {
    for (int i = 0; i < sweep->axis_count; i++)
        names_free(&sweep->axes[i].values);
}
