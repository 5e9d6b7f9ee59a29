/* A comparison of methods, as CSV and as a plot. */
#pragma once

#include "base/context.h"

typedef enum { RUN_OK, RUN_TIME_LIMIT, RUN_INTERRUPTED, RUN_FAILED } RunStatus;

/* The figures of a cell. NaN is one that the method does not have. */
typedef enum {
    CELL_COST,
    CELL_BEST_COST,
    CELL_MEAN_TRIAL_COST,
    CELL_RELAXATION,
    CELL_BOUND,
    CELL_RATIO,
    CELL_SECONDS,
    CELL_PRECISION, /* from here on, only against a truth */
    CELL_RECALL,
    CELL_F1,
    CELL_ARI,
    CELL_NMI,
    CELL_FIGURES
} CellFigure;
extern const char *const CELL_FIGURE_NAMES[CELL_FIGURES];

static inline int shown_figures(const Context *context) {
    return context->options.truth ? CELL_FIGURES : CELL_PRECISION;
}

typedef struct {
    RunStatus status;
    double figure[CELL_FIGURES];
    char message[256];
} Outcome;

typedef struct {
    const char *const *paths, *const *method_names;
    int path_count, method_count;
    const Outcome *cells; /* by graph, then by method */
} ComparisonView;

const char *status_name(RunStatus status);
Status check_comparison_endings(Context *context);
Status write_comparison_table(Context *context, const ComparisonView *comparison, const char *path);
Status draw_comparison(Context *context, const ComparisonView *comparison, const char *path);
