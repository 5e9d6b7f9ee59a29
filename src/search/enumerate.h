/* The best clustering of a small graph in exact arithmetic, by dynamic programming over its
 * subsets.
 *
 * The best clustering of a set is the best over the clusters of its last vertex, each with the best
 * of what remains. Only a set that beats every split of itself need be tried as a cluster. That
 * takes 3^n / 2 looks at a flag and far fewer additions, in 2^n numbers of memory.
 *
 * It proves small parts on which the cases of solve/ties.h give up, as where weights differ by many
 * orders of magnitude. */
#pragma once

#include "model/formats.h"
#include "model/true_weights.h"

/* For up to MAX_ENUMERATED vertices. If the job must stop, `labels` stay as they were. */
Status best_by_enumeration(Context *context, const Graph *graph, const Weights *weights,
                           int32_t *labels, bool *is_done);
