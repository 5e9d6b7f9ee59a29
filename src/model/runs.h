/* The runs of a comparison, and its cells, each of which sums up one method's runs on one graph. */
#pragma once

#include "base/memory.h"

typedef enum { RUN_OK, RUN_TIME_LIMIT, RUN_INTERRUPTED, RUN_FAILED, RUN_STATUSES } RunStatus;
extern const char *const RUN_STATUS_NAMES[RUN_STATUSES];

/* The figures of a run or a cell. NaN is one that the method does not have. */
typedef enum {
    CELL_COST,
    CELL_BEST_COST, /* only of a cell */
    CELL_MEAN_TRIAL_COST,
    CELL_RELAXATION,
    CELL_BOUND,
    CELL_RATIO, /* only of a cell */
    CELL_SECONDS,
    CELL_LP_SECONDS,
    CELL_TRIALS,
    CELL_PRECISION, /* from here on, only against a truth */
    CELL_RECALL,
    CELL_F1,
    CELL_ARI,
    CELL_NMI,
    CELL_FIGURES
} CellFigure;
extern const char *const CELL_FIGURE_NAMES[CELL_FIGURES];

static inline bool is_figure_of_run(int figure) {
    return figure != CELL_BEST_COST && figure != CELL_RATIO;
}

typedef struct {
    RunStatus status;
    double figure[CELL_FIGURES];
    char message[256];
} Outcome;

typedef struct {
    int method;
    int64_t seed;
    uint64_t input; /* a hash of the graph, the method and the seed */
    bool is_saved;
    Outcome outcome;
} Run;

typedef VECTOR(Run) Runs;

typedef struct {
    int32_t vertices; /* -1 if the graph could not be read */
    int64_t plus_edges;
    double bound; /* the best that any run has proved */
    Runs runs;
} GraphRuns;

Outcome blank_outcome(void);
/* Sets the graph's bound, and a cell for each of `methods`. */
void sum_up_runs(GraphRuns *graph, int methods, Outcome *cells);
