/* Improves a clustering by annealing several chains and recombining them with it. */
#pragma once

#include "model/graph.h"

/* `labels` never gets worse. `turn` names the random stream and varies the temperatures. */
Status improve_clustering(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                          int32_t *labels);
/* Mends any broken quotas, and descends to a local optimum. */
Status polish_clustering(Context *context, const Graph *graph, int32_t *labels);
/* The same after a short spell of warm annealing, and never for the worse. */
Status polish_by_annealing(Context *context, const Graph *graph, uint64_t salt, int64_t work,
                           int32_t *labels);
/* Crosses `labels` with `other` and descends. */
Status recombine(Context *context, const Graph *graph, int32_t *labels, const int32_t *other);
