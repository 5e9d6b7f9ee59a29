/* The state of the main job. */
#pragma once

#include "io/page.h"
#include "reduce/reduce.h"
#include "solve/part.h"

/* An earlier run's columns and duals, on the vertices of the whole graph. */
typedef struct {
    SetList columns;
    double *dual;
} Saved;

enum { MAX_MOMENTS = 256 };

typedef struct {
    double seconds, cost, bound;
} Moment;

/* The cost and the bound over time, in the user's weights, thinned out to fit. */
typedef struct {
    int count;
    Moment moments[MAX_MOMENTS];
} Timeline;

typedef struct {
    Context *context;
    const Instance *instance;
    const Graph *graph;     /* the instance's, or else `rounded` */
    const Rule *extra_rule; /* or NULL */
    Timeline *timeline;
    Rounded rounded; /* for weights that do not fit: see round_for_anchor() */
    int32_t *anchor, reach;
    bool is_cap_too_low;
    bool is_repeat; /* it starts from the last solver's winner, and not from a checkpoint */
    Backend backend;
    Reduction reduction;
    Part *parts; /* NULL if the job stopped before the graph was reduced */
    int32_t *labels, *node_labels, *scratch;
    int64_t start_cost; /* of the clustering that the reduction started from */
    int64_t cost, lower_bound;
    double offset;                  /* turns a bound for `rounded`, once scaled, into a true one */
    double final_cost, final_bound; /* in the user's weights */
    Saved saved;
    double saved_at;
    Arena arena;
} Solver;

/* The units of the solver's graph in a weight of 1. */
static inline double solver_scale(const Solver *solver) {
    return solver->anchor ? solver->rounded.scale : solver->instance->weights.scale;
}

/* solve.c: makes `labels` the best clustering so far. */
void gather_labels(Solver *solver);
double cost_in_weights(const Solver *solver, const int32_t *labels);

/* figures.c. The first settles `labels`, `final_cost` and `final_bound`. */
Status conclude(Solver *solver);
Status report_solution(Solver *solver, const int32_t *initial, Result **result);

/* solve_page.c */
void record_moment(Timeline *timeline, double seconds, double cost, double bound);
Status write_solve_page(const Solver *solver, const Result *result);
/* trials_plot.c */
void show_trials(OutputFile *page, const Solver *solver, double lp_value, double rounded_cost);
/* clusters_plot.c */
void show_clusters(OutputFile *page, const Instance *instance, const int32_t *labels,
                   int32_t clusters);

/* certificate.c: `cost` and `bound` are in the user's weights. */
Status write_certificate(const Solver *solver, double cost, double bound, const char *path);

/* checkpoint.c. Reading fills `labels` and `saved`, unless there is no such file yet. */
Status read_checkpoint(Solver *solver, const char *path, int32_t *labels, bool *found);
Status resume_parts(Solver *solver);
Status write_checkpoint(Solver *solver, const char *path);
