/* `compare`: a cell for each graph and method. */
#pragma once

#include "baseline/baseline.h"
#include "model/rule.h"

enum { MAX_METHODS = 64, METHOD_NAME_SIZE = 200 };

typedef enum {
    KIND_BASELINE,
    KIND_RULE,
    KIND_DERANDOMIZED,
    KIND_SUBCLUSTER,
    KIND_SOLVE,
    KIND_LABELS
} MethodKind;

typedef struct {
    MethodKind kind;
    char name[METHOD_NAME_SIZE];
    Baseline baseline;
    Rule *rule;
    const char *pattern; /* of the label files */
} Method;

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
    CELL_FIGURES
} CellFigure;
extern const char *const CELL_FIGURE_NAMES[CELL_FIGURES];

typedef struct {
    RunStatus status;
    double figure[CELL_FIGURES];
    char message[256];
} Outcome;

typedef struct {
    Context *context;
    double time_limit; /* of each run */
    const char *const *paths;
    int path_count, method_count;
    Method methods[MAX_METHODS];
    Outcome *cells; /* by graph, then by method */
} Comparison;

const char *status_name(RunStatus status);

/* methods.c: reads the option "methods", then the label files. The caller frees each rule. */
Status list_methods(Comparison *comparison, const char *const *label_files, int label_count);
/* runs.c: fills in a graph's cells, whatever goes wrong. */
void compare_on_graph(const Comparison *comparison, const char *path, Outcome *cells);
/* files.c */
Status write_comparison_table(const Comparison *comparison, const char *path);
Status draw_comparison(const Comparison *comparison, const char *path);
/* compare.c: a worker's side of a comparison. Adds to `*graphs`. */
Status serve_comparison(Context *context, int64_t *graphs);
