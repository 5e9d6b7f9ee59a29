#include "jobs/compare.h"

#include "jobs/compare_runs.h"

#include "base/json.h"
#include "base/ranks.h"
#include "io/folder.h"
#include "jobs/outputs.h"

#include <math.h>
#include <sys/stat.h>

static json_t *describe_cell(const Context *context, const char *path, const Method *method,
                             const Outcome *cell) {
    json_t *entry =
        json_pack("{so so ss}", "graph", json_text(span_of(path)), "method",
                  json_text(span_of(method->name)), "status", status_name(cell->status));
    for (int f = 0; f < shown_figures(context); f++)
        entry = merge_figures(
            entry, json_pack("{so}", CELL_FIGURE_NAMES[f],
                             isnan(cell->figure[f]) ? json_null() : json_real(cell->figure[f])));
    return cell->status == RUN_FAILED
               ? merge_figures(entry, json_pack("{so}", "error", json_text(span_of(cell->message))))
               : entry;
}

/* Over the graphs on which the method has a ratio. */
static json_t *summarise(const Comparison *comparison, int method) {
    double log_ratio = 0, log_trial_ratio = 0, seconds = 0;
    int ratios = 0, marked = 0;
    for (size_t g = 0; g < (size_t)comparison->path_count; g++) {
        const Outcome *cell = &comparison->cells[g * comparison->method_count + method];
        marked += cell->status != RUN_OK;
        seconds += fmax(cell->figure[CELL_SECONDS], 0);
        if (!isnan(cell->figure[CELL_RATIO])) {
            log_ratio += log(cell->figure[CELL_RATIO]);
            log_trial_ratio +=
                cell->figure[CELL_COST] > 0
                    ? log(cell->figure[CELL_MEAN_TRIAL_COST] / cell->figure[CELL_COST])
                    : 0;
            ratios++;
        }
    }
    return json_pack(
        "{so so so si sf}", "method", json_text(span_of(comparison->methods[method].name)),
        "mean_ratio", ratios ? json_real(exp(log_ratio / ratios)) : json_null(), "mean_trial_ratio",
        ratios && isfinite(log_trial_ratio) ? json_real(exp((log_ratio + log_trial_ratio) / ratios))
                                            : json_null(),
        "marked", marked, "seconds", seconds);
}

static Status report(const Comparison *comparison, Result **result) {
    Context *context = comparison->context;
    const char *names[MAX_METHODS];
    for (int m = 0; m < comparison->method_count; m++)
        names[m] = comparison->methods[m].name;
    const ComparisonView view = {comparison->paths, names, comparison->path_count,
                                 comparison->method_count, comparison->cells};
    if (context->options.table)
        TRY(write_comparison_table(context, &view, context->options.table));
    if (context->options.plot)
        TRY(draw_comparison(context, &view, context->options.plot));
    json_t *cells = json_array(), *summary = json_array();
    const Outcome *cell = comparison->cells;
    for (int g = 0; g < comparison->path_count; g++)
        for (int m = 0; m < comparison->method_count; m++)
            cells = append_or_drop(cells, describe_cell(context, comparison->paths[g],
                                                        &comparison->methods[m], cell++));
    for (int m = 0; m < comparison->method_count; m++)
        summary = append_or_drop(summary, summarise(comparison, m));
    return result_new(context,
                      json_pack("{so so si sI ss sf}", "cells", cells, "summary", summary, "graphs",
                                comparison->path_count, "seeds", (json_int_t)context->options.seeds,
                                "stop_reason", stop_reason(context, "done"), "seconds",
                                elapsed_seconds(context)),
                      NULL, 0, result);
}

/* Workers take the graphs in turn. What is no plain file, such as a pipe, only rank 0 can read. */
static Status deal_graphs(const Comparison *comparison, const char *const *label_files,
                          int label_count, int *owner) {
    Context *context = comparison->context;
    for (int g = 0; g < comparison->path_count; g++) {
        struct stat facts;
        const char *path = comparison->paths[g];
        const bool is_plain = !span_starts(span_of(path), "/dev/") &&
                              !span_is(span_of(path), "-") && stat(path, &facts) == 0 &&
                              S_ISREG(facts.st_mode);
        owner[g] = is_plain ? g % (context->ranks.workers + 1) : 0;
    }
    TRY(begin_task(context, TASK_COMPARE));
    TRY(send_texts(context, comparison->paths, comparison->path_count));
    TRY(send_texts(context, label_files, label_count));
    return send_bytes(context, ALL_WORKERS, owner, comparison->path_count * sizeof *owner);
}

static Status run(Comparison *comparison, const char *const *label_files, int label_count,
                  Arena *arena, int64_t *graphs) {
    Context *context = comparison->context;
    const int rank = context->ranks.rank;
    TRY(list_methods(comparison, label_files, label_count));
    const size_t methods = (size_t)comparison->method_count;
    Outcome *cells = comparison->cells =
        ARENA_NEW(arena, Outcome, comparison->path_count * methods);
    int *owner = ARENA_NEW(arena, int, comparison->path_count);
    TRY(check_memory(context, !arena->failed));
    TRY(rank ? receive_bytes(context, 0, owner, comparison->path_count * sizeof *owner)
             : deal_graphs(comparison, label_files, label_count, owner));
    for (int g = 0; g < comparison->path_count; g++)
        if (owner[g] == rank) {
            compare_on_graph(comparison, comparison->paths[g], cells + g * methods);
            ++*graphs;
        }
    for (int g = 0; g < comparison->path_count; g++) {
        if (rank == 0 && owner[g] != 0)
            TRY(receive_bytes(context, owner[g], cells + g * methods, methods * sizeof *cells));
        if (rank != 0 && owner[g] == rank)
            TRY(send_bytes(context, 0, cells + g * methods, methods * sizeof *cells));
    }
    end_task(context);
    return CCLP_OK;
}

/* A worker has no `result`. */
static Status compare(Comparison *comparison, const char *const *label_files, int label_count,
                      int64_t *graphs, Result **result) {
    Context *context = comparison->context;
    Arena arena = {0};
    comparison->time_limit = context->options.time_limit;
    context->options.time_limit = INFINITY;
    Status status = run(comparison, label_files, label_count, &arena, graphs);
    if (status == CCLP_OK && result)
        status = report(comparison, result);
    context->options.time_limit = comparison->time_limit;
    for (int m = 0; m < comparison->method_count; m++)
        cclp_rule_free(comparison->methods[m].rule);
    arena_free(&arena);
    return status;
}

Status serve_comparison(Context *context, int64_t *graphs) {
    Arena arena = {0};
    const char **paths = NULL, **label_files = NULL;
    int path_count = 0, label_count = 0;
    Status status = receive_texts(context, &arena, &paths, &path_count);
    if (status == CCLP_OK)
        status = receive_texts(context, &arena, &label_files, &label_count);
    if (status == CCLP_OK)
        status = compare(&(Comparison){context, 0, paths, path_count}, label_files, label_count,
                         graphs, NULL);
    arena_free(&arena);
    return status;
}

static Status compare_files(Context *context, const char *const *paths, int path_count,
                            const char *const *label_files, int label_count, Result **result) {
    if (path_count < 1 || context->ranks.rank != 0)
        return fail(context, CCLP_ERROR_INPUT,
                    path_count < 1 ? "compare needs a graph" : "only rank 0 runs jobs");
    TRY(check_comparison_endings(context));
    for (int g = 0; g < path_count; g++)
        TRY(CHECK_OUTPUTS(context, SOURCES(file_id(paths[g]), file_id(context->options.truth)),
                          context->options.table, context->options.plot));
    return compare(&(Comparison){context, 0, paths, path_count}, label_files, label_count,
                   &(int64_t){0}, result);
}

cclp_status cclp_compare(cclp_context *context, const char *const *paths, int path_count,
                         const char *const *label_files, int label_count, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    Paths files = {0};
    Status status = CCLP_OK;
    for (int g = 0; status == CCLP_OK && g < path_count; g++)
        status = add_files_at(context, paths[g], &files);
    if (status == CCLP_OK)
        status = compare_files(context, (const char *const *)files.data, (int)files.size,
                               label_files, label_count, result);
    paths_free(&files);
    return status;
}
