/* A first clustering, in the time of a few passes over the graph.
 *
 * Vertices move to their best clusters, the clusters are contracted, and the same is done with
 * those (Blondel, Guillaume, Lambiotte and Lefebvre, 2008). On the way back each level moves again.
 * V-cycles of levels.h follow. Whenever it is cut short, the levels so far are a clustering. */
#pragma once

#include "model/real_graph.h"

/* Never worse than the singletons, the components of the positive lifts, or any of `given` that is
 * not NULL. `*kept` is the place of one of those that it has not beaten, or -1. The first levels go
 * on for a moment even if the job must stop. */
Status first_clustering(Context *context, const RealGraph *graph, const int32_t *const *given,
                        int count, int32_t *labels, int *kept);
