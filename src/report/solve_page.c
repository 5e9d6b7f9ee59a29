
#include "report/solve_page.h"

#include "report/clusters_plot.h"
#include "report/page.h"
#include "report/review.h"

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

static void show_timeline(OutputFile *page, const Timeline *timeline, double seconds) {
    /* The bound of 0, which holds before any is found, would flatten the rest. */
    const Moment *first_bound = timeline->moments;
    while (first_bound->bound <= 0 && first_bound + 1 < timeline->moments + timeline->count)
        first_bound++;
    const double low = first_bound->bound, high = timeline->moments[0].cost,
                 margin = MAX((high - low) / 15, MAX(high, 1e-9) / 500);
    const Frame frame = {90, 20, 620, 260, {0, MAX(seconds, 1e-6)}, {low - margin, high + margin}};
    page_section(page, "Cost and bound over time", "The optimum lies between the two lines.");
    svg_begin(page, 880, 330, "");
    svg_axes(page, &frame, "seconds", "cost");
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        draw_steps(page, timeline, &frame, is_bound);
        svg_key(page, 735, 40 + 20 * is_bound, series_colour(is_bound),
                is_bound ? "proved bound" : "best clustering");
    }
    svg_end(page);
}

Status write_solve_page(Context *context, json_t *figures, const SolveView *view) {
    const Moment *end = &view->end;
    OutputFile page;
    TRY(json_is_true(json_object_get(figures, "optimal"))
            ? page_open(context, figures, &page, "A clustering of cost %.15g, proved optimal",
                        end->cost)
            : page_open(context, figures, &page,
                        "A clustering of cost %.15g; none costs less than %.15g", end->cost,
                        end->bound));
    show_timeline(&page, view->timeline, end->seconds);
    show_trials(&page, &view->trials);
    if (view->instance->graph.n)
        show_clusters(&page, view->instance, view->labels, view->clusters);
    show_doubtful_clusters(&page, &(NamedClusters){view->instance, view->labels, view->ids});
    return page_close(&page);
}
