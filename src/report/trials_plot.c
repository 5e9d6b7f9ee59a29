#include "report/plots.h"

#include "base/file_id.h"
#include "io/output.h"
#include "report/svg.h"

#include <math.h>

enum { BINS = 48, WIDTH = 900, TOP = 34, ROW_HEIGHT = 78, BAR_HEIGHT = 46, LABEL_WIDTH = 160 };
static const uint32_t GREY = 0x606060, STRIPE = 0xF4F4F4;

static void draw_histogram(OutputFile *svg, const TrialsView *view, int row) {
    const TrialRecord *record = &view->records[row];
    const double least = record->quantiles[0], most = record->quantiles[QUANTILES - 1];
    /* Whole costs get bins of whole width, or some bins would hold more values than others. */
    double width = most > least ? (most - least) / (BINS - 1) : MAX(fabs(most) / 1000, 1e-9);
    if (view->are_costs_whole)
        width = most > least ? ceil(width) : 1;
    const double start = least - (view->are_costs_whole ? 0.5 : width / 2),
                 margin = MAX(12 - (most - least) / width, 2) / 2 * width;
    int64_t count[BINS + 1] = {0}, tallest = 1;
    for (int64_t i = 0; i < record->kept; i++) {
        const int64_t height = ++count[(int)((record->costs[i] - start) / width)];
        tallest = MAX(tallest, height);
    }
    const Frame frame = {LABEL_WIDTH + 25,
                         TOP + ROW_HEIGHT * row + 6,
                         330,
                         BAR_HEIGHT,
                         {start - margin, most + width + margin},
                         {0, 1},
                         {MAX((most - least) / 4, view->are_costs_whole)}};
    for (int bin = 0; bin <= BINS; bin++) {
        const double left = frame_x(&frame, start + bin * width),
                     height = MAX(frame.height * (double)count[bin] / (double)tallest, 1);
        if (count[bin])
            svg_rectangle(svg, left, frame.top + frame.height - height,
                          frame_x(&frame, start + (bin + 1) * width) - left, height,
                          series_colour(row));
    }
    svg_x_axis(svg, &frame);
}

/* The whiskers span all trials and the box their middle half. The dot is the mean. */
static void draw_box(OutputFile *svg, const Frame *frame, const TrialsView *view, int row) {
    const TrialRecord *record = &view->records[row];
    const double unit = view->lp_value > 0 ? view->lp_value : 1, y = TOP + ROW_HEIGHT * (row + 0.6),
                 mean = frame_x(frame, record->mean / unit);
    double x[QUANTILES];
    for (int q = 0; q < QUANTILES; q++)
        x[q] = frame_x(frame, record->quantiles[q] / unit);
    svg_line(svg, x[0], y, x[QUANTILES - 1], y, series_colour(row));
    svg_rectangle(svg, x[MEDIAN - 1], y - 8, MAX(x[MEDIAN + 1] - x[MEDIAN - 1], 1), 16,
                  series_colour(row));
    svg_dot(svg, mean, y, 3, 0);
    svg_text(svg, mean, y - 14, "middle", "%.5f", record->mean / unit);
}

static void draw_label(OutputFile *svg, const TrialRecord *record, int row) {
    const double top = TOP + ROW_HEIGHT * row;
    svg_text(svg, LABEL_WIDTH, top + 24, "end", "%.22s%s", file_name(record->rule),
             record->cluster_share > 0 ? ", mixed" : "");
    output_print(svg, "<g fill=\"#%06x\" font-size=\"11\">\n", GREY);
    svg_text(svg, LABEL_WIDTH, top + 40, "end", "%lld trials", (long long)record->trials);
    if (record->guarantee > 0)
        svg_text(svg, LABEL_WIDTH, top + 54, "end", "guarantee %.5g", record->guarantee);
    output_print(svg, "</g>\n");
}

static Frame common_frame(const TrialsView *view) {
    const double unit = view->lp_value > 0 ? view->lp_value : 1;
    double least = view->lp_value / unit, most = least;
    for (const TrialRecord *own = view->records; own < view->records + view->rules; own++) {
        if (own->kept)
            least = MIN(least, own->quantiles[0] / unit);
        most = own->kept ? MAX(most, own->quantiles[QUANTILES - 1] / unit) : most;
    }
    const double margin = most > least ? (most - least) / 8 : 0.01;
    return (Frame){570,
                   TOP,
                   300,
                   ROW_HEIGHT * view->rules,
                   {least - margin, most + margin},
                   {0, 1},
                   {(most - least) / 4}};
}

void draw_trials(OutputFile *svg, const TrialsView *view) {
    const Frame frame = common_frame(view);
    const double bottom = frame.top + frame.height, at_lp = frame_x(&frame, view->lp_value > 0);
    svg_begin(svg, WIDTH, (int)bottom + 48, "");
    for (int row = 0; row < view->rules; row += 2)
        svg_rectangle(svg, 0, TOP + ROW_HEIGHT * row, WIDTH, ROW_HEIGHT, STRIPE);
    svg_rectangle(svg, at_lp, TOP - 6, 1, frame.height + 6, GREY);
    svg_text(svg, at_lp, TOP - 12, "middle", "LP value %.8g", view->lp_value);
    for (int row = 0; row < view->rules; row++) {
        draw_label(svg, &view->records[row], row);
        if (!view->records[row].kept)
            continue;
        draw_histogram(svg, view, row);
        draw_box(svg, &frame, view, row);
    }
    svg_x_axis(svg, &frame);
    svg_text(svg, LABEL_WIDTH + 190, bottom + 38, "middle",
             "cost of a trial, each rule on its own scale");
    svg_text(svg, frame.left + frame.width / 2, bottom + 38, "middle",
             "%s: range, quartiles and mean", view->lp_value > 0 ? "cost / LP value" : "cost");
    svg_end(svg);
}
