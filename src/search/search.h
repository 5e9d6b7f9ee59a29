/* The searches on whole-number weights. */
#pragma once

#include "backend/backend.h"
#include "model/graph.h"

/* Improves a clustering by annealing several chains and recombining them with it.
 * `labels` never gets worse. `turn` names the random stream and varies the temperatures. */
Status improve_clustering(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                          int32_t *labels);
/* Mends any broken quotas, and descends to a local optimum. */
Status polish_clustering(Context *context, const Graph *graph, int32_t *labels);
/* The same after a short spell of warm annealing, and never for the worse. */
Status polish_by_annealing(Context *context, const Graph *graph, uint64_t salt, int64_t work,
                           int32_t *labels);
/* Crosses `labels` with `other` and descends. */
Status recombine(Context *context, const Graph *graph, int32_t *labels, const int32_t *other);

/* Annealing of a sparse graph by the back end: half of the runs from hot and half just warm, all
 * then crossed with the best so far. The runs depend on the work alone, so the device changes
 * nothing.
 */
bool suits_population(const Graph *graph);
/* As improve_clustering(). */
Status improve_by_population(Context *context, Backend *backend, const Graph *graph, uint32_t turn,
                             int64_t work, int32_t *labels);

/* Annealing under quotas. A full cluster admits no single move, so a vertex that does not fit
 * changes places with one that is there.
 * `labels` never gets worse. `turn` names the random stream. */
Status improve_by_swaps(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                        int32_t *labels);
