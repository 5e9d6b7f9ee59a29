#include "report/pages.h"

#include "report/page.h"
#include "report/plots.h"

#include <math.h>

static void show_distances(OutputFile *page, const Spread *spread) {
    const int64_t *counts = spread->edges_by_x;
    int64_t tallest = 1;
    for (int bin = 1; bin < X_BINS - 1; bin++)
        tallest = MAX(tallest, counts[bin]);
    char explanation[200];
    (void)snprintf(explanation, sizeof explanation,
                   "x is 1 less the weight of the sets that hold a pair. Beside the +edges shown, "
                   "%lld have x = 0 and %lld have x = 1.",
                   (long long)counts[0], (long long)counts[X_BINS - 1]);
    page_section(page, "The fractional +edges", explanation);
    const Frame frame = {90, 20, 620, 200, {0, 1}, {0, 1.05 * (double)tallest}, {0.1, 1}};
    svg_begin(page, 880, 270, "");
    for (int bin = 1; bin < X_BINS - 1; bin++) {
        const double top = frame_y(&frame, (double)counts[bin]);
        svg_rectangle(page, frame_x(&frame, (bin - 1) / 10.0) + 1, top, frame.width / 10 - 2,
                      frame.top + frame.height - top, series_colour(0));
    }
    svg_axes(page, &frame, "x", "+edges");
    svg_end(page);
}

static void show_sizes(OutputFile *page, const Spread *spread) {
    const int bins = 1 + ilogb(MAX(spread->largest_set - 1, 1));
    double tallest = 1;
    for (int bin = 0; bin < bins; bin++)
        tallest = MAX(tallest, spread->mass_by_size[0][bin] + spread->mass_by_size[1][bin]);
    page_section(page, "The sets by size", "Each vertex counts by the weight of its set.");
    const Frame frame = {90, 20, 620, 200, {0, bins}, {0, 1.05 * tallest}, {0, 1}};
    const double width = frame.width / bins, bottom = frame.top + frame.height;
    svg_begin(page, 880, 270, "");
    for (int bin = 0; bin < bins; bin++) {
        const double left = frame_x(&frame, bin), whole = spread->mass_by_size[0][bin],
                     middle = frame_y(&frame, whole),
                     top = frame_y(&frame, whole + spread->mass_by_size[1][bin]);
        svg_rectangle(page, left + width / 8, middle, width * 3 / 4, bottom - middle,
                      series_colour(7));
        svg_rectangle(page, left + width / 8, top, width * 3 / 4, middle - top, series_colour(0));
        svg_text(page, left + width / 2, bottom + 18, "middle", "%s%d", bin ? "≤ " : "", 2 << bin);
    }
    svg_y_axis(page, &frame, "vertices");
    svg_rectangle(page, frame.left, bottom, frame.width, 1, 0);
    svg_text(page, frame.left + frame.width / 2, bottom + 36, "middle", "size of the set");
    svg_key(page, 735, 40, series_colour(0), "fractional sets");
    svg_key(page, 735, 60, series_colour(7), "whole sets");
    svg_end(page);
}

Status write_lp_page(Context *context, json_t *figures, const Timeline *timeline,
                     const Spread *spread, SolutionState state) {
    static const char *const VERDICTS[SOLUTION_STATES] = {
        [SOLUTION_OPTIMAL] = "proved optimal",
        [SOLUTION_PRICED_OUT] = "priced out",
        [SOLUTION_UNFINISHED] = "stopped while pricing still found sets",
        [SOLUTION_CLUSTERING] = "stopped before it had left its first clustering"};
    const Moment *end = &timeline->moments[timeline->count - 1];
    OutputFile page;
    TRY(page_open(context, figures, &page, "A solution of the cluster LP of value %.9g, %s",
                  end->cost, VERDICTS[state]));
    page_section(&page, "Value and bound over time",
                 "The LP's optimum lies between the two lines.");
    draw_timeline(&page, timeline, end->seconds, "value of z", "proved bound");
    show_distances(&page, spread);
    show_sizes(&page, spread);
    return page_close(&page);
}
