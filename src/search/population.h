/* Annealing of a sparse graph by the back end: half of the runs from hot and half just warm, all
 * then crossed with the best so far. The runs depend on the work alone, so the device changes
 * nothing.
 */
#pragma once

#include "backend/backend.h"
#include "model/graph.h"

bool suits_population(const Graph *graph);
/* As improve_clustering(). */
Status improve_by_population(Context *context, Backend *backend, const Graph *graph, uint32_t turn,
                             int64_t work, int32_t *labels);
