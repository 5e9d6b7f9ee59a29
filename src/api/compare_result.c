#include "api/compare.h"

#include "report/comparison.h"

#include <math.h>

/* `run` is NULL for a cell. */
static json_t *describe(const Comparison *comparison, int graph, int method, const Run *run,
                        const Outcome *outcome) {
    json_t *entry = json_pack(
        "{so so so* ss}", "graph", json_text(span_of(comparison->paths[graph])), "method",
        json_text(span_of(comparison->methods[method].name)), "seed",
        run ? json_integer(run->seed) : NULL, "status", RUN_STATUS_NAMES[outcome->status]);
    for (int f = 0; f < shown_figures(comparison->context); f++)
        if (!run || is_figure_of_run(f))
            entry = merge_figures(entry, json_pack("{so}", CELL_FIGURE_NAMES[f],
                                                   json_number_or_null(outcome->figure[f])));
    if (!outcome->message[0])
        return entry;
    return merge_figures(entry, json_pack("{so}", "error", json_text(span_of(outcome->message))));
}

/* Over the graphs on which the method has a ratio. */
static json_t *summarise(const ComparisonView *view, int method) {
    double log_ratio = 0, log_trial_ratio = 0, seconds = 0;
    int ratios = 0, marked = 0;
    for (int g = 0; g < view->path_count; g++) {
        const Outcome *cell = cell_at(view, g, method);
        marked += cell->status != RUN_OK;
        seconds += fmax(cell->figure[CELL_SECONDS], 0);
        if (isnan(cell->figure[CELL_RATIO]))
            continue;
        ratios++;
        log_ratio += log(cell->figure[CELL_RATIO]);
        if (cell->figure[CELL_COST] > 0)
            log_trial_ratio += log(cell->figure[CELL_MEAN_TRIAL_COST] / cell->figure[CELL_COST]);
    }
    const double count = ratios ? (double)ratios : NAN;
    return json_pack("{so so so si sf}", "method", json_text(span_of(view->method_names[method])),
                     "mean_ratio", json_number_or_null(exp(log_ratio / count)), "mean_trial_ratio",
                     json_number_or_null(exp((log_ratio + log_trial_ratio) / count)), "marked",
                     marked, "seconds", seconds);
}

static json_t *describe_all(const Comparison *comparison, const ComparisonView *view) {
    const Context *context = comparison->context;
    json_t *cells = json_array(), *summary = json_array(), *runs = json_array();
    for (int g = 0; g < comparison->path_count; g++) {
        const Runs *own = &comparison->graphs[g].runs;
        for (int m = 0; m < comparison->method_count; m++)
            cells = append_or_drop(cells, describe(comparison, g, m, NULL, cell_at(view, g, m)));
        for (size_t i = 0; i < own->size; i++)
            runs = append_or_drop(runs, describe(comparison, g, own->data[i].method, &own->data[i],
                                                 &own->data[i].outcome));
    }
    for (int m = 0; m < comparison->method_count; m++)
        summary = append_or_drop(summary, summarise(view, m));
    return json_pack("{so so so si sI ss sf}", "cells", cells, "summary", summary, "runs", runs,
                     "graphs", comparison->path_count, "seeds", (json_int_t)context->options.seeds,
                     "stop_reason", stop_reason(context, "done"), "seconds",
                     elapsed_seconds(context));
}

Status report_comparison(const Comparison *comparison, Result **result) {
    Context *context = comparison->context;
    const size_t methods = (size_t)comparison->method_count;
    Outcome *cells = calloc((size_t)comparison->path_count * methods + 1, sizeof *cells);
    TRY(check_memory(context, cells));
    const char *names[MAX_METHODS];
    bool rounds_lp[MAX_METHODS];
    for (size_t m = 0; m < methods; m++) {
        names[m] = comparison->methods[m].name;
        rounds_lp[m] = rounds_cluster_lp(&comparison->methods[m]);
    }
    for (int g = 0; g < comparison->path_count; g++)
        sum_up_runs(&comparison->graphs[g], comparison->method_count, cells + (size_t)g * methods);
    const ComparisonView view = {comparison->paths,
                                 names,
                                 comparison->path_count,
                                 comparison->method_count,
                                 comparison->graphs,
                                 cells,
                                 rounds_lp};
    Status status = result_new(context, describe_all(comparison, &view), NULL, 0, result);
    if (status == CCLP_OK && context->options.table)
        status = write_comparison_table(context, &view, context->options.table);
    if (status == CCLP_OK && context->options.plot)
        status = draw_comparison(context, &view, context->options.plot);
    free(cells);
    return status;
}
