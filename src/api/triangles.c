/* `triangles` for a rule alone. */
#include "api/outputs.h"
#include "api/result.h"
#include "io/output.h"
#include "report/pages.h"
#include "report/tables.h"

static json_t *describe_sample(const TriangleTable *table, const Sample *sample, double alpha) {
    char signs[4];
    const double *x = table->x;
    const int32_t *point = sample->point;
    return json_pack("{ss so sf sf sf}", "signs", sample_signs(table, sample, signs), "x",
                     sample->sides == 1 ? json_pack("[f]", x[point[0]])
                                        : json_pack("[fff]", x[point[0]], x[point[1]], x[point[2]]),
                     "p", sample->p, "cost", sample->cost, "budget",
                     budget_scale(alpha) * sample->budget);
}

static json_t *describe_patterns(const TriangleTable *table, double alpha) {
    static const char *const PATTERNS[] = {"+++", "++-", "+--", "---", "+", "-"};
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(PATTERNS); i++) {
        const Sample *worst = NULL;
        double slack = NO_SLACK;
        for (const TriangleCase *row = table->cases.data;
             row < table->cases.data + table->cases.size; row++) {
            char signs[4];
            if (strcmp(sample_signs(table, &row->worst, signs), PATTERNS[i]) != 0)
                continue;
            slack = MIN(slack, row->least_slack);
            if (!worst || sample_alpha(&row->worst) > sample_alpha(worst))
                worst = &row->worst;
        }
        json_t *entry = worst ? describe_sample(table, worst, alpha) : NULL;
        if (json_array_append_new(list, entry) != 0 ||
            json_object_update_new(entry, json_pack("{sf sf}", "best_alpha", sample_alpha(worst),
                                                    "least_slack", slack)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static Status analyse(Context *context, Backend *backend, const Rule *rule, TriangleTable *table,
                      Result **result) {
    const Options *options = &context->options;
    TRY(table_start(context, rule, options->step, table));
    double alpha = options->alpha;
    if (alpha == 0) {
        TRY(table_fill(context, backend, 1, false, table));
        alpha = MIN(sample_alpha(&table->worst), 1.999);
    }
    TRY(table_fill(context, backend, alpha, options->plot || options->report, table));
    if (options->table)
        TRY(write_case_table(context, table, alpha, options->table));
    if (options->plot) {
        OutputFile plot;
        TRY(output_open(context, options->plot, &plot));
        draw_slack_maps(&plot, table, alpha);
        TRY(output_close(&plot));
    }
    json_t *figures =
        json_pack("{sf sb sf so sf sf so ss sf}", "best_alpha", sample_alpha(&table->worst),
                  "proved", false, "step", options->step, "worst_triangle",
                  describe_sample(table, &table->worst, alpha), "alpha", alpha, "least_slack",
                  table_least_slack(table), "patterns", describe_patterns(table, alpha), "backend",
                  backend_name(backend), "seconds", elapsed_seconds(context));
    TRY(result_new(context, figures, NULL, 0, result));
    return options->report
               ? keep_result_if(
                     write_triangles_page(context, (*result)->figures, rule, table, alpha), result)
               : CCLP_OK;
}

cclp_status cclp_triangles(cclp_context *context, const cclp_rule *rule, cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context, SOURCES(rule->file), AS_TABLE(context->options.table),
                      AS_PLOT(context->options.plot), AS_PAGE(context->options.report)));
    if (context->options.matrices || context->options.against)
        return fail(context, CCLP_ERROR_INPUT,
                    "matrices and against need a graph and its solution");
    Backend backend;
    TRY(backend_open(context, (BackendChoice)context->options.backend, &backend));
    TriangleTable table;
    const Status status = analyse(context, &backend, rule, &table, result);
    table_free(&table);
    backend_close(&backend);
    return status;
}
