/* The state of the main job. */
#pragma once

#include "reduce/reduce.h"
#include "solve/part.h"

/* An earlier run's columns and duals, on the vertices of the whole graph. */
typedef struct {
    SetList columns;
    double *dual;
} Saved;

typedef struct {
    Context *context;
    const Graph *graph;
    Backend backend;
    Reduction reduction;
    Part *parts; /* NULL if the job stopped before the graph was reduced */
    int32_t *labels, *node_labels, *scratch;
    int64_t start_cost; /* of the clustering that the reduction started from */
    int64_t cost, lower_bound;
    Saved saved;
    double saved_at;
    Arena arena;
} Solver;

/* solve.c: makes `labels` the best clustering so far. */
void gather_labels(Solver *solver);

/* certificate.c */
Status write_certificate(const Solver *solver, int64_t cost, const char *path);

/* checkpoint.c. Reading fills `labels` and `saved`, unless there is no such file yet. */
Status read_checkpoint(Solver *solver, const char *path, int32_t *labels, bool *found);
Status resume_parts(Solver *solver);
Status write_checkpoint(Solver *solver, const char *path);
