#include "io/stored/runs_file.h"

#include "io/output.h"

#include <math.h>
#include <string.h>

static const char HEADER[] = "graph,method,seed,setup,input,status,cost,mean_trial_cost,relaxation,"
                             "lower_bound,seconds,lp_seconds,trials,precision,recall,f1,ari,nmi";

typedef struct {
    const RunsFile *file;
    Runs *saved;
} Reading;

static bool parse_hash(Span text, uint64_t *hash) {
    char copy[HASH_TEXT_SIZE] = "", *end = NULL;
    if (text.length != HASH_TEXT_SIZE - 1)
        return false;
    *hash = strtoull(memcpy(copy, text.text, text.length), &end, 16);
    return *end == '\0';
}

static bool parse_outcome(Span line, Outcome *outcome) {
    Span field;
    *outcome = blank_outcome();
    if (!next_field(&line, ',', &field))
        return false;
    while (outcome->status < RUN_STATUSES && !span_is(field, RUN_STATUS_NAMES[outcome->status]))
        outcome->status++;
    for (int figure = 0; figure < CELL_FIGURES; figure++) {
        if (!is_figure_of_run(figure))
            continue;
        if (next_field(&line, ',', &field) && field.length &&
            !parse_real(field, &outcome->figure[figure]))
            return false;
    }
    return outcome->status < RUN_STATUSES;
}

static Status read_row(Text *text, Span line, void *user) {
    const Reading *reading = user;
    Span graph, method, seed, setup, input;
    Run run = {.is_saved = true};
    if (!next_field(&line, ',', &graph) || !next_field(&line, ',', &method) ||
        !next_field(&line, ',', &seed) || !next_field(&line, ',', &setup) ||
        !next_field(&line, ',', &input) || !parse_hash(input, &run.input) ||
        !parse_outcome(line, &run.outcome))
        return bad_line(text, "the row is damaged");
    if (!spans_equal(setup, span_of(reading->file->setup)))
        return bad_line(text, "this row is from a comparison with other time limits, trials or "
                              "options; name another file");
    return check_memory(text->context, VECTOR_PUSH(*reading->saved, run));
}

static int compare_inputs(const void *a, const void *b) {
    const uint64_t first = ((const Run *)a)->input, second = ((const Run *)b)->input;
    return (first > second) - (first < second);
}

Status runs_file_open(Context *context, const char *path, uint64_t setup, RunsFile *file,
                      Runs *saved) {
    (void)format_hash(setup, file->setup);
    TRY(journal_open(context, path, "comparison", HEADER, read_row, &(Reading){file, saved},
                     &file->journal));
    if (saved->size)
        qsort(saved->data, saved->size, sizeof(Run), compare_inputs);
    return CCLP_OK;
}

const Run *find_saved_run(const Runs *saved, uint64_t input) {
    if (!saved->size)
        return NULL;
    return bsearch(&(Run){.input = input}, saved->data, saved->size, sizeof(Run), compare_inputs);
}

Status runs_file_append(const RunsFile *file, const char *graph, const char *method,
                        const Run *run) {
    char *row = NULL, hash[HASH_TEXT_SIZE];
    size_t length = 0;
    OutputFile text = {.stream = open_memstream(&row, &length)};
    TRY(check_memory(file->journal.context, text.stream));
    output_csv_text(&text, span_of(graph));
    output_print(&text, ",");
    output_csv_text(&text, span_of(method));
    output_print(&text, ",%lld,%s,%s,%s", (long long)run->seed, file->setup,
                 format_hash(run->input, hash), RUN_STATUS_NAMES[run->outcome.status]);
    for (int figure = 0; figure < CELL_FIGURES; figure++)
        if (is_figure_of_run(figure))
            output_exact_cell(&text, run->outcome.figure[figure]);
    Status status = check_memory(file->journal.context, fclose(text.stream) == 0 && row);
    for (size_t i = 0; status == CCLP_OK && i < length; i++)
        if (row[i] == '\n' || row[i] == '\r')
            row[i] = ' '; /* a name must not end the row */
    if (status == CCLP_OK)
        status = journal_append(&file->journal, row, "");
    free(row);
    return status;
}
