
#include "report/pages.h"

#include "report/page.h"
#include "report/plots.h"
#include "report/review.h"

#include <math.h>

static void show_trials(OutputFile *page, const SolveView *view) {
    if (isnan(view->trials.lp_value)) {
        page_section(page, "Trial costs", "The run ended before it had rounded an LP.");
    } else if (!view->has_trials) {
        page_section(page, "Trial costs", "No solution was fractional, so no trial was needed.");
    } else {
        page_section(page, "Trial costs",
                     "The first trials of each rule on the last solution of the reduced graph that "
                     "was rounded, before any local search. An empty row had no time to run.");
        draw_trials(page, &view->trials);
    }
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
    page_section(&page, "Cost and bound over time", "The optimum lies between the two lines.");
    draw_timeline(&page, view->timeline, end->seconds, "best clustering", "proved bound");
    show_trials(&page, view);
    if (view->instance->graph.n)
        show_clusters(&page, view->instance, view->labels, view->clusters);
    show_doubtful_clusters(&page, &(NamedClusters){view->instance, view->labels, view->ids});
    return page_close(&page);
}
