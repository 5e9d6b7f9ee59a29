/* A search for weighted sparse graphs, whose clusters can be huge.
 *
 * A cycle anneals the vertices, splits each cluster into small, tightly tied groups, contracts
 * those, and goes on with the groups as vertices, as in the Leiden method (Traag, Waltman and van
 * Eck, 2019). So large clusters can split, merge and trade whole regions. At each level the
 * temperature comes from the losses of that level's own moves, and only the regions that the anneal
 * has improved are kept. A cycle costs a few times its sweeps of the finest level. */
#pragma once

#include "model/real_graph.h"

/* Greedy contraction, and then cycles without annealing. */
Status start_by_levels(Context *context, const RealGraph *graph, int32_t *labels);
/* As improve_clustering(). */
Status improve_by_levels(Context *context, const RealGraph *graph, uint32_t round, int64_t work,
                         int32_t *labels);
