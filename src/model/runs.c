#include "model/runs.h"

#include <math.h>
#include <string.h>

const char *const RUN_STATUS_NAMES[RUN_STATUSES] = {"ok", "time_limit", "interrupted", "failed"};
const char *const CELL_FIGURE_NAMES[CELL_FIGURES] = {
    "cost",       "best_cost", "mean_trial_cost", "relaxation", "lower_bound", "ratio", "seconds",
    "lp_seconds", "trials",    "precision",       "recall",     "f1",          "ari",   "nmi"};

Outcome blank_outcome(void) {
    Outcome outcome = {RUN_OK};
    for (int figure = 0; figure < CELL_FIGURES; figure++)
        outcome.figure[figure] = NAN;
    return outcome;
}

/* A figure is the mean over the runs that have it, but for the best cost and the bound. */
static Outcome sum_up_method(const Runs *runs, int method) {
    Outcome cell = blank_outcome();
    double sum[CELL_FIGURES] = {0}, count[CELL_FIGURES] = {0}, best_cost = NAN, bound = NAN;
    for (size_t i = 0; i < runs->size; i++) {
        const Outcome *own = &runs->data[i].outcome;
        if (runs->data[i].method != method)
            continue;
        if (own->message[0] && own->status >= cell.status)
            memcpy(cell.message, own->message, sizeof cell.message);
        cell.status = MAX(cell.status, own->status);
        best_cost = fmin(best_cost, own->figure[CELL_COST]);
        bound = fmax(bound, own->figure[CELL_BOUND]);
        for (int figure = 0; figure < CELL_FIGURES; figure++) {
            if (isnan(own->figure[figure]))
                continue;
            sum[figure] += own->figure[figure];
            count[figure]++;
        }
    }
    for (int figure = 0; figure < CELL_FIGURES; figure++)
        if (count[figure] > 0)
            cell.figure[figure] = sum[figure] / count[figure];
    cell.figure[CELL_BEST_COST] = best_cost;
    cell.figure[CELL_BOUND] = bound;
    return cell;
}

void sum_up_runs(GraphRuns *graph, int methods, Outcome *cells) {
    graph->bound = NAN;
    for (int m = 0; m < methods; m++) {
        cells[m] = sum_up_method(&graph->runs, m);
        graph->bound = fmax(graph->bound, cells[m].figure[CELL_BOUND]);
    }
    for (int m = 0; m < methods; m++) {
        const double cost = cells[m].figure[CELL_COST];
        if (cost == 0)
            cells[m].figure[CELL_RATIO] = 1;
        else if (graph->bound > 0)
            cells[m].figure[CELL_RATIO] = cost / graph->bound;
    }
}
