/* A population of annealers on a dense graph, by the back end. The hottest runs forget their start,
 * the coolest only rework it, and the results are crossed. */
#pragma once

#include "backend/backend.h"
#include "model/graph.h"

/* Whether the graph is dense, and its weights and its matrix fit. */
bool suits_dense_search(const Graph *graph);
/* Draws and weights, with a shift of 0. On failure sets `arena->failed`. */
DenseGraph dense_graph_of(const Graph *graph, Arena *arena);
/* As improve_clustering(). */
Status improve_densely(Context *context, Backend *backend, const Graph *graph, uint32_t turn,
                       int64_t work, int32_t *labels);
