/* A comparison of methods, as a table and as a plot. */
#pragma once

#include "base/context.h"
#include "model/runs.h"

typedef struct {
    const char *const *paths, *const *method_names;
    int path_count, method_count;
    const GraphRuns *graphs;
    const Outcome *cells;  /* by graph, then by method */
    const bool *rounds_lp; /* of each method: its relaxation is the cluster LP */
} ComparisonView;

static inline int shown_figures(const Context *context) {
    return context->options.truth ? CELL_FIGURES : CELL_PRECISION;
}

static inline const Outcome *cell_at(const ComparisonView *view, int graph, int method) {
    return &view->cells[(size_t)graph * (size_t)view->method_count + (size_t)method];
}

/* comparison_table.c: LaTeX if the path ends with .tex, and else CSV. */
Status write_comparison_table(Context *context, const ComparisonView *view, const char *path);
/* comparison_plot.c: performance profiles of cost and time. */
Status draw_comparison(Context *context, const ComparisonView *view, const char *path);
