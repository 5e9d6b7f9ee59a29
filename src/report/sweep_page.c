
#include "report/pages.h"

#include "base/json.h"
#include "base/partition.h"
#include "io/output.h"
#include "report/page.h"
#include "report/plots.h"

#include <math.h>
#include <string.h>

enum { BEST_ROWS = 10, PAGE_POINTS = 3000, FIGURE_SIZE = 32 };

static json_t *describe_row(const SweepView *sweep, int32_t row, const char *figure) {
    json_t *entry = json_object();
    Span key = names_get(&sweep->file->keys, row), value;
    for (int i = 0; i < sweep->axis_count && next_field(&key, ',', &value); i++)
        entry = merge_figures(entry, json_pack("{s%o}", sweep->axes[i].name.text,
                                               sweep->axes[i].name.length, json_text(value)));
    return merge_figures(entry, json_pack("{sf}", figure, sweep->file->headline.data[row]));
}

/* A ratio is best when it is least, and slack when it is most. */
static json_t *best_rows(const SweepView *sweep, const char *figure) {
    const SweepFile *file = sweep->file;
    Ranked *ranked = calloc(file->headline.size + 1, sizeof *ranked);
    if (!ranked)
        return NULL;
    size_t count = 0;
    for (size_t row = 0; row < file->headline.size; row++)
        if (!isnan(file->headline.data[row]))
            ranked[count++] =
                (Ranked){(sweep->has_alpha ? -1 : 1) * file->headline.data[row], (int32_t)row};
    sort_ranked(ranked, count);
    json_t *rows = json_array();
    for (size_t i = 0; i < MIN(count, BEST_ROWS); i++)
        rows = append_or_drop(rows, describe_row(sweep, ranked[i].item, figure));
    free(ranked);
    return rows;
}

Status show_sweep(Context *context, const SweepView *sweep, json_t *figures) {
    char figure[FIGURE_SIZE];
    (void)snprintf(figure, sizeof figure, "%.*s", (int)strcspn(sweep->figure_names, ","),
                   sweep->figure_names);
    OutputFile file;
    if (context->options.plot) {
        TRY(output_open(context, context->options.plot, &file));
        draw_sweep(&file, sweep->file, sweep->axes, sweep->axis_count, figure, SIZE_MAX);
        TRY(output_close(&file));
    }
    if (!context->options.report)
        return CCLP_OK;
    TRY(page_open(context, figures, &file, "A sweep of %s", sweep->rule_name));
    page_section(&file, "The rows",
                 sweep->file->headline.size > PAGE_POINTS
                     ? "An even sample of the rows; the CSV file has them all."
                     : "A line for each setting of the other axes.");
    draw_sweep(&file, sweep->file, sweep->axes, sweep->axis_count, figure, PAGE_POINTS);
    page_section(&file, "The best rows",
                 context->options.analysis == ANALYSIS_PROVE
                     ? "Each alpha passed the exact check."
                     : "These are samples or floating-point verdicts, and prove nothing.");
    page_table(&file, best_rows(sweep, figure));
    return page_close(&file);
}
