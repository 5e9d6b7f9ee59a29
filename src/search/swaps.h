/* Annealing under quotas. A full cluster admits no single move, so a vertex that does not fit
 * changes places with one that is there. */
#pragma once

#include "model/graph.h"

/* `labels` never gets worse. `turn` names the random stream. */
Status improve_by_swaps(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                        int32_t *labels);
