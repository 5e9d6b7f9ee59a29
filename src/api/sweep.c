/* `sweep`: deals the missing rows to the ranks, and appends them in order. */
#include "api/sweep.h"

#include "analysis/triangles/sides.h"
#include "api/outputs.h"
#include "api/sweep_rows.h"
#include "base/hash.h"
#include "mpi/ranks.h"
#include "report/pages.h"
#include "solve/side_by_side.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const int64_t NO_MORE_ROWS = -1;

static Status open_sweep(Sweep *sweep, const char *path) {
    const Options *options = &sweep->context->options;
    char header[SWEEP_LINE_SIZE], *end = header, number[REAL_TEXT_SIZE];
    for (int i = 0; i < sweep->axis_count; i++)
        end += snprintf(end, 64, "%.*s,", SPAN_FORMAT(sweep->axes[i].name));
    (void)stpcpy(stpcpy(end, "setup,"), figure_names(sweep));
    uint64_t hash =
        hash_text(hash_text(EMPTY_HASH, sweep->rule->source), format_real(options->alpha, number));
    const double basis = (double)(2 * options->kernel_degree + options->basis);
    hash =
        hash_text(hash, sweep->analysis == ANALYSIS_PROVE       ? format_real(basis, number)
                        : sweep->analysis == ANALYSIS_TRIANGLES ? format_real(options->step, number)
                        : options->grid                         ? options->grid
                                                                : "paper");
    /* The letter keeps a spreadsheet from reading it as a number. */
    (void)snprintf(sweep->fingerprint, sizeof sweep->fingerprint, "h%08" PRIx64,
                   (hash ^ hash >> 32) & UINT32_MAX);
    TRY(backend_open(sweep->context, (BackendChoice)options->backend, sweep->backend));
    return sweep_file_open(sweep->context, path, header, sweep->axis_count, sweep->fingerprint,
                           &sweep->file);
}

static Status append_row(Sweep *sweep, int64_t row, SweepRow *outcome) {
    Setting setting;
    find_setting(sweep, row, &setting);
    if (outcome->flaw[0] && sweep->invalid++ == 0)
        note(sweep->context, "settings that make no rule get empty rows; the first is %s (%s)",
             setting.key, outcome->flaw);
    if (outcome->is_stopped)
        return CCLP_OK;
    double *figures = outcome->figures;
    char rest[(ROW_FIGURES + 1) * (REAL_TEXT_SIZE + 1)], number[REAL_TEXT_SIZE],
        *end = stpcpy(stpcpy(rest, ","), sweep->fingerprint);
    for (int i = 0; i < (sweep->analysis == ANALYSIS_TRIANGLES ? ROW_FIGURES : 3); i++)
        end = stpcpy(stpcpy(end, ","),
                     isnan(figures[i])
                         ? ""
                         : format_real(figures[i] = round(figures[i] * 1e7) / 1e7 + 0.0, number));
    sweep->computed++;
    return sweep_file_append(&sweep->file, setting.key, rest, figures[0]);
}

static bool is_missing(const Sweep *sweep, int64_t row) {
    Setting setting;
    find_setting(sweep, row, &setting);
    return names_find(&sweep->file.keys, span_of(setting.key)) < 0;
}

/* The rows that are computed at the same time. */
typedef struct {
    const Sweep *sweep;
    int here, most; /* on this rank, and in all; each other rank takes one */
    int64_t *rows;
    SweepRow *outcomes;
} Batch;

/* A proof spends most of its time in CSDP, on one thread, so a lone rank gives each thread a row.
 */
static Batch plan_batch(const Sweep *sweep, Arena *arena) {
    const int workers = sweep->context->ranks.workers,
              here =
                  sweep->analysis == ANALYSIS_PROVE && !workers ? thread_count(sweep->context) : 1;
    return (Batch){sweep, here, here + workers, ARENA_NEW(arena, int64_t, here + workers),
                   ARENA_NEW(arena, SweepRow, here + workers)};
}

static Status compute_own_row(Context *context, void *user, int32_t index) {
    const Batch *batch = user;
    Sweep own = *batch->sweep;
    own.context = context;
    return compute_row(&own, batch->rows[index], &batch->outcomes[index]);
}

/* Deals out the missing rows from `*next` on. */
static Status run_batch(Sweep *sweep, int64_t *next, Batch *batch) {
    Context *context = sweep->context;
    int count = 0;
    for (; *next < sweep->rows && count < batch->most; ++*next)
        if (is_missing(sweep, *next))
            batch->rows[count++] = *next;
    for (int i = batch->here; i < count; i++)
        TRY(SEND(context, i, batch->rows[i]));
    TRY(share_backend(context, sweep->backend, compute_own_row, batch, MIN(count, batch->here)));
    for (int i = 0; i < count; i++) {
        if (i >= batch->here)
            TRY(RECEIVE(context, i, batch->outcomes[i]));
        TRY(append_row(sweep, batch->rows[i], &batch->outcomes[i]));
    }
    return CCLP_OK;
}

static Status add_missing_rows(Sweep *sweep, const char *const *ranges, int64_t found,
                               Batch *batch) {
    Context *context = sweep->context;
    TRY(begin_task(context, TASK_SWEEP));
    TRY(send_texts(context, (const char *[]){sweep->rule->name, sweep->rule->source}, 2));
    TRY(send_texts(context, ranges, sweep->axis_count));
    for (int64_t next = 0; next < sweep->rows && !should_stop(context);) {
        const int64_t done = found + sweep->computed;
        if (sweep->computed)
            set_progress_heading(
                context, "row %" PRId64 " of %" PRId64 ", about %.0f s left", done + 1, sweep->rows,
                elapsed_seconds(context) / (double)sweep->computed * (double)(sweep->rows - done));
        TRY(run_batch(sweep, &next, batch));
    }
    TRY(SEND(context, ALL_WORKERS, NO_MORE_ROWS));
    end_task(context);
    return CCLP_OK;
}

static Status serve_rows(Sweep *sweep, Arena *arena, Rule **rule) {
    Context *context = sweep->context;
    const char **texts = NULL;
    int count = 0;
    TRY(receive_texts(context, arena, &texts, &count));
    TRY(rule_parse(&(Text){context, texts[0], span_of(texts[1]), 0}, NULL, 0, rule));
    sweep->rule = *rule;
    TRY(receive_texts(context, arena, &texts, &count));
    TRY(start_axes(sweep, texts, count));
    for (int64_t row = 0;; sweep->computed++) {
        SweepRow outcome;
        TRY(RECEIVE(context, 0, row));
        if (row == NO_MORE_ROWS)
            return CCLP_OK;
        TRY(compute_row(sweep, row, &outcome));
        TRY(SEND(context, 0, outcome));
    }
}

Status serve_sweep(Context *context, Backend *backend, int64_t *rows) {
    Sweep sweep = {context, NULL, backend};
    SCOPED(arena_free) Arena arena = {0};
    Rule *rule = NULL;
    const Status status = serve_rows(&sweep, &arena, &rule);
    *rows += sweep.computed;
    free_axes(&sweep);
    cclp_rule_free(rule);
    return status;
}

static Status run_sweep(Sweep *sweep, const char *const *ranges, Result **result) {
    Context *context = sweep->context;
    Arena arena = {0};
    Batch batch = plan_batch(sweep, &arena);
    int64_t found = 0;
    for (int64_t row = 0; row < sweep->rows; row++)
        found += !is_missing(sweep, row);
    const Status status =
        arena.failed ? out_of_memory(context) : add_missing_rows(sweep, ranges, found, &batch);
    arena_free(&arena);
    TRY(status);
    const bool complete = found + sweep->computed == sweep->rows;
    json_t *figures = json_pack(
        "{sI sI sI sI sb ss ss sf}", "rows", (json_int_t)sweep->rows, "resumed", (json_int_t)found,
        "computed", (json_int_t)sweep->computed, "invalid", (json_int_t)sweep->invalid, "complete",
        complete, "backend", backend_name(sweep->backend), "stop_reason",
        complete ? "done" : stop_reason(context, "done"), "seconds", elapsed_seconds(context));
    TRY(result_new(context, figures, NULL, 0, result));
    const SweepView view = {.rule_name = sweep->rule->name,
                            .figure_names = figure_names(sweep),
                            .file = &sweep->file,
                            .axes = sweep->axes,
                            .axis_count = sweep->axis_count,
                            .has_alpha = sweep->has_alpha};
    return keep_result_if(show_sweep(context, &view, (*result)->figures), result);
}

cclp_status cclp_sweep(cclp_context *context, const cclp_rule *rule, const char *const *ranges,
                       int range_count, const char *path, cclp_result **result) {
    *result = NULL;
    begin_job(context, NO_TIME_LIMIT);
    TRY(CHECK_OUTPUTS(context, SOURCES(rule->file, file_id(context->options.grid)),
                      AS_RESUMED(path, "csv"), AS_PLOT(context->options.plot),
                      AS_PAGE(context->options.report)));
    TRY(require_pivot_rule(context, rule));
    if (range_count < 1 || range_count > MAX_AXES || strcmp(path, "-") == 0)
        return fail(context, CCLP_ERROR_INPUT,
                    "a sweep varies 1 to %d things, and writes to a file", MAX_AXES);
    TRY(check_resumable(context, path));
    Backend backend = {0};
    Sweep sweep = {context, rule, &backend};
    Status status = start_axes(&sweep, ranges, range_count);
    if (status == CCLP_OK)
        status = open_sweep(&sweep, path);
    if (status == CCLP_OK)
        status = run_sweep(&sweep, ranges, result);
    sweep_file_close(&sweep.file);
    backend_close(&backend);
    free_axes(&sweep);
    return status;
}
