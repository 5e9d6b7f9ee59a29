/* Annealing under quotas. A full cluster admits no single move, so a vertex that does not fit
 * changes places with one that is there. */
#pragma once

#include "model/graph.h"

/* `labels` never gets worse. `round` names the random stream. */
Status improve_by_swaps(Context *context, const Graph *graph, uint32_t round, int64_t work,
                        int32_t *labels);
