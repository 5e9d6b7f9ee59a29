/* Prepares annealing for the back end, and runs it within the job's time. */
#pragma once

#include "backend/backend.h"
#include "model/graph.h"

/* Borrows the graph's rows. `component` numbers each vertex's, ascending; NULL means one. Starting
 * labels may lie below `labels`. On failure sets `arena->failed`. */
AnnealGraph anneal_graph_of(const Graph *graph, int32_t *component, int32_t labels, Arena *arena);
/* For a temperature in typical weights. */
int32_t whole_temperature(const Graph *graph, const AnnealGraph *annealed, double temperature);
/* Renames clusters, after their last vertices. `scratch` has room for every id. */
void name_after_vertices(int32_t *labels, int32_t n, int32_t *scratch);

typedef struct {
    Context *context;
    double started, allowed;
} Deadline;

/* Hurries a batch that would take more than most of the time that is left. */
Pace pace_for(Context *context, Deadline *deadline);
