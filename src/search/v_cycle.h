/* One V-cycle of the search over levels.
 *
 * It anneals the vertices, splits each cluster into small, tightly tied groups, contracts those,
 * and goes on with the groups as vertices, as in the Leiden method (Traag, Waltman and van Eck,
 * 2019). So large clusters can split, merge and trade whole regions. At each level the temperature
 * comes from the losses of that level's own moves, and only the regions that the anneal has
 * improved are kept. A V-cycle costs a few times its sweeps of the finest level.
 *
 * The clusters are counted neither before nor after any of these calls. Labels lie below the
 * mover's `ids`. Those that return a flag return false if out of memory. */
#pragma once

#include "search/real_moves.h"

/* Anneals for `sweeps` at each level. */
bool run_v_cycle(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps);
/* Contracts what `labels` and `other` agree on, and searches that graph from the better of them. */
bool cross_by_levels(RealMover *mover, const RealGraph *graph, int32_t *labels,
                     const int32_t *other, int sweeps);

double real_gain(RealMover *mover, const RealGraph *graph, const int32_t *labels);
/* Numbers the clusters from 0, and returns how many there are. */
int32_t number_clusters(RealMover *mover, const RealGraph *graph, int32_t *labels);
/* Splits the clusters of `found`, or with NULL the whole graph, where no lift holds them together.
 * That loses nothing. */
void write_connected(const RealGraph *graph, const int32_t *found, int32_t *labels);
