
#include "report/trials_plot.h"

#include "io/output.h"
#include "report/page.h"

#include <math.h>

enum { BINS = 40, ROW_HEIGHT = 44, TOP = 40 };
static const uint32_t GREY = 0x606060;

static void draw_histogram(OutputFile *page, const Frame *frame, const TrialCosts *costs,
                           double bottom, uint32_t colour) {
    const double *range = frame->x_range, even = (range[1] - range[0]) / BINS;
    /* Whole costs get bins of whole width, centred on them. */
    const double width = frame->least_tick[0] > 0 ? ceil(even) : even,
                 start = frame->least_tick[0] > 0 ? floor(range[0]) - 0.5 : range[0];
    int count[BINS + 3] = {0}, tallest = 1;
    for (int i = 0; i < costs->count; i++) {
        const int height = ++count[(int)((costs->cost[i] - start) / width)];
        tallest = MAX(tallest, height);
    }
    for (size_t bin = 0; bin < COUNT_OF(count); bin++) {
        const double height = MAX((ROW_HEIGHT - 10.0) * count[bin] / tallest, 1),
                     span = MIN(frame->width * width / (range[1] - range[0]) - 1, 24);
        if (count[bin])
            svg_rectangle(page, frame_x(frame, start + ((double)bin + 0.5) * width) - span / 2,
                          bottom - height, span, height, colour);
    }
}

static void draw_ratio(OutputFile *page, const Frame *frame, const TrialCosts *costs,
                       double lp_value, double guarantee, double y, uint32_t colour) {
    svg_line(page, frame_x(frame, costs->least / lp_value), y,
             frame_x(frame, costs->most / lp_value), y, colour);
    svg_dot(page, frame_x(frame, costs->mean / lp_value), y, 4, colour);
    if (guarantee > 0)
        svg_rectangle(page, frame_x(frame, guarantee) - 1, y - 10, 3, 20, 0);
}

static void draw_trials(OutputFile *page, const TrialsView *view) {
    const TrialCosts *costs = view->costs;
    const int slots = view->rules;
    const double lp_value = view->lp_value;
    const bool is_weighted = view->is_weighted;
    double least = lp_value, most = lp_value;
    for (int slot = 0; slot < slots; slot++) {
        least = MIN(least, costs[slot].least);
        most = MAX(most, costs[slot].most);
    }
    const double margin = MAX((most - least) / 20, is_weighted ? MAX(most, 1e-9) / 1000 : 1),
                 height = ROW_HEIGHT * slots;
    const Frame zoomed = {170,    TOP,           420, height, {least - margin, most + margin},
                          {0, 1}, {!is_weighted}},
                ratios = {630,
                          TOP,
                          230,
                          height,
                          {MIN(least / lp_value, 1) - 0.05, MAX(most / lp_value, 2) + 0.05},
                          {0, 1}};
    svg_begin(page, 880, TOP + (int)height + 50, "");
    svg_axes(page, &zoomed, "cost of a trial", NULL);
    if (lp_value > 0)
        svg_axes(page, &ratios, "cost / LP value", NULL);
    for (int slot = 0; slot < slots; slot++) {
        const double bottom = TOP + ROW_HEIGHT * (slot + 1), middle = bottom - ROW_HEIGHT / 2.0;
        svg_text(page, zoomed.left - 10, middle + 4, "end", "%.24s", costs[slot].rule);
        draw_histogram(page, &zoomed, &costs[slot], bottom, series_colour(slot));
        if (lp_value > 0 && costs[slot].count)
            draw_ratio(page, &ratios, &costs[slot], lp_value, costs[slot].guarantee, middle,
                       series_colour(slot));
    }
    svg_rectangle(page, frame_x(&zoomed, lp_value), TOP - 8, 1, height + 8, GREY);
    svg_text(page, frame_x(&zoomed, lp_value), TOP - 12, "middle", "LP value %.7g", lp_value);
    if (lp_value > 0)
        svg_text(page, ratios.left + ratios.width / 2, TOP - 12, "middle", "%s",
                 is_weighted ? "mean and range" : "mean and range; the guarantee in black");
    svg_end(page);
}

void show_trials(OutputFile *page, const TrialsView *view) {
    page_section(
        page, "Trial costs",
        !view->has_lp ? "No LP was solved and no trial ran, so lp_value and rounded_cost only "
                        "repeat the cost of a clustering from the search."
        : view->is_fractional
            ? "The first trials of each rule on the last solution that was rounded, "
              "before any local search. An empty row had no time to run."
            : "The last solution to round was integral, so every rule gives the same clustering.");
    draw_trials(page, view);
    output_print(
        page, "<p>%s</p>\n",
        view->is_weighted
            ? "No ratio is guaranteed on a weighted graph."
            : "A guarantee bounds the mean cost of the better of that rule and cluster rounding, "
              "on a graph that is not reduced. These trials ran on the reduced graph.");
}
