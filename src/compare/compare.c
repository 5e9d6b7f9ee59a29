#include "compare/compare.h"

#include "io/json_file.h"

#include <math.h>

const char *const CELL_FIGURE_NAMES[CELL_FIGURES] = {
    "cost", "best_cost", "mean_trial_cost", "relaxation", "lower_bound", "ratio", "seconds"};

const char *status_name(RunStatus status) {
    static const char *const NAMES[] = {"ok", "time_limit", "interrupted", "failed"};
    return NAMES[status];
}

static json_t *describe_cell(const char *path, const Method *method, const Outcome *cell) {
    json_t *entry =
        json_pack("{so so ss}", "graph", json_text(span_of(path)), "method",
                  json_text(span_of(method->name)), "status", status_name(cell->status));
    for (int f = 0; f < CELL_FIGURES; f++)
        entry = merge_figures(
            entry, json_pack("{so}", CELL_FIGURE_NAMES[f],
                             isnan(cell->figure[f]) ? json_null() : json_real(cell->figure[f])));
    return cell->status == RUN_FAILED
               ? merge_figures(entry, json_pack("{so}", "error", json_text(span_of(cell->message))))
               : entry;
}

/* Over the graphs on which the method has a ratio. */
static json_t *summarise(const Comparison *comparison, int method) {
    double log_ratio = 0, seconds = 0;
    int ratios = 0, marked = 0;
    for (size_t g = 0; g < (size_t)comparison->path_count; g++) {
        const Outcome *cell = &comparison->cells[g * comparison->method_count + method];
        marked += cell->status != RUN_OK;
        seconds += fmax(cell->figure[CELL_SECONDS], 0);
        if (!isnan(cell->figure[CELL_RATIO])) {
            log_ratio += log(cell->figure[CELL_RATIO]);
            ratios++;
        }
    }
    return json_pack("{so so si sf}", "method",
                     json_text(span_of(comparison->methods[method].name)), "mean_ratio",
                     ratios ? json_real(exp(log_ratio / ratios)) : json_null(), "marked", marked,
                     "seconds", seconds);
}

static Status report(const Comparison *comparison, Result **result) {
    Context *context = comparison->context;
    if (context->options.table)
        TRY(write_comparison_table(comparison, context->options.table));
    if (context->options.plot)
        TRY(draw_comparison(comparison, context->options.plot));
    json_t *cells = json_array(), *summary = json_array();
    const Outcome *cell = comparison->cells;
    for (int g = 0; g < comparison->path_count; g++)
        for (int m = 0; m < comparison->method_count; m++)
            cells = append_or_drop(
                cells, describe_cell(comparison->paths[g], &comparison->methods[m], cell++));
    for (int m = 0; m < comparison->method_count; m++)
        summary = append_or_drop(summary, summarise(comparison, m));
    return result_new(context,
                      json_pack("{so so si sI ss sf}", "cells", cells, "summary", summary, "graphs",
                                comparison->path_count, "seeds", (json_int_t)context->options.seeds,
                                "stop_reason", stop_reason(context, "done"), "seconds",
                                elapsed_seconds(context)),
                      NULL, 0, result);
}

static Status run(Comparison *comparison, Arena *arena, Result **result) {
    const size_t methods = (size_t)comparison->method_count;
    comparison->cells = ARENA_NEW(arena, Outcome, comparison->path_count * methods);
    TRY(check_memory(comparison->context, comparison->cells));
    for (int g = 0; g < comparison->path_count; g++)
        compare_on_graph(comparison, comparison->paths[g], comparison->cells + g * methods);
    return report(comparison, result);
}

cclp_status cclp_compare(cclp_context *context, const char *const *paths, int path_count,
                         const char *const *label_files, int label_count, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    if (path_count < 1)
        return fail(context, CCLP_ERROR_INPUT, "compare needs a graph");
    Comparison comparison = {context, context->options.time_limit, paths, path_count};
    Arena arena = {0};
    context->options.time_limit = INFINITY;
    Status status = list_methods(&comparison, label_files, label_count);
    if (status == CCLP_OK)
        status = run(&comparison, &arena, result);
    context->options.time_limit = comparison.time_limit;
    for (int m = 0; m < comparison.method_count; m++)
        cclp_rule_free(comparison.methods[m].rule);
    arena_free(&arena);
    return status;
}
