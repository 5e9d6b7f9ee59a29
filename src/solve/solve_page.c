/* The report of the main job, and its plot of progress. */
#include "solve/solver.h"

void record_moment(Timeline *timeline, double seconds, double cost, double bound) {
    if (timeline->count) /* a solver with a new anchor starts its bound from 0 */
        bound = MAX(bound, timeline->moments[timeline->count - 1].bound);
    if (timeline->count && timeline->moments[timeline->count - 1].cost == cost &&
        timeline->moments[timeline->count - 1].bound == bound)
        return;
    if (timeline->count == MAX_MOMENTS) {
        /* Drops the moment whose neighbours are closest in time. */
        int dropped = 1;
        for (int i = 2; i < MAX_MOMENTS - 1; i++)
            if (timeline->moments[i + 1].seconds - timeline->moments[i - 1].seconds <
                timeline->moments[dropped + 1].seconds - timeline->moments[dropped - 1].seconds)
                dropped = i;
        for (timeline->count--; dropped < timeline->count; dropped++)
            timeline->moments[dropped] = timeline->moments[dropped + 1];
    }
    timeline->moments[timeline->count++] = (Moment){seconds, cost, bound};
}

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

Status write_solve_page(const Solver *solver, const Result *result) {
    const double cost = cclp_result_number(result, "cost"),
                 bound = cclp_result_number(result, "lower_bound"),
                 seconds = cclp_result_number(result, "seconds");
    OutputFile page;
    TRY(cost == bound
            ? page_open(solver->context, result, &page,
                        "A clustering of cost %.15g, proved optimal", cost)
            : page_open(solver->context, result, &page,
                        "A clustering of cost %.15g; none costs less than %.15g", cost, bound));
    record_moment(solver->timeline, seconds, cost, bound);
    show_timeline(&page, solver->timeline, seconds);
    show_trials(&page, solver, cclp_result_number(result, "lp_value"),
                cclp_result_number(result, "rounded_cost"));
    if (solver->graph->n)
        show_clusters(&page, solver->instance, result->labels,
                      (int32_t)cclp_result_number(result, "clusters"));
    return page_close(&page);
}
