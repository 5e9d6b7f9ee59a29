#include "report/plots.h"

#include "report/svg.h"

static void draw_steps(OutputFile *page, const Timeline *timeline, const Frame *frame,
                       bool is_bound) {
    double x = 0, y = 0;
    bool has_started = false;
    for (const Moment *moment = timeline->moments; moment < timeline->moments + timeline->count;
         moment++) {
        const double value = is_bound ? moment->bound : moment->cost,
                     next_x = frame_x(frame, moment->seconds), next_y = frame_y(frame, value);
        if (value < frame->y_range[0])
            continue;
        if (has_started) {
            svg_line(page, x, y, next_x, y, series_colour(is_bound));
            svg_line(page, next_x, y, next_x, next_y, series_colour(is_bound));
        }
        has_started = true;
        x = next_x;
        y = next_y;
    }
    svg_line(page, x, y, frame->left + frame->width, y, series_colour(is_bound));
    svg_dot(page, frame->left + frame->width, y, is_bound ? 3 : 5, series_colour(is_bound));
}

void draw_timeline(OutputFile *page, const Timeline *timeline, double seconds,
                   const char *value_name, const char *bound_name) {
    /* The bound of 0, which holds before any is found, would flatten the rest. */
    const Moment *first_bound = timeline->moments;
    while (first_bound->bound <= 0 && first_bound + 1 < timeline->moments + timeline->count)
        first_bound++;
    const double low = first_bound->bound, high = timeline->moments[0].cost,
                 margin = MAX((high - low) / 15, MAX(high, 1e-9) / 500);
    const Frame frame = {90, 20, 620, 260, {0, MAX(seconds, 1e-6)}, {low - margin, high + margin}};
    svg_begin(page, 880, 330, "");
    svg_axes(page, &frame, "seconds", "cost");
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        draw_steps(page, timeline, &frame, is_bound);
        svg_key(page, 735, 40 + 20 * is_bound, series_colour(is_bound),
                is_bound ? bound_name : value_name);
    }
    svg_end(page);
}
