/* A feasible dual from star inequalities, for dense graphs on which exact pricing is slow.
 *
 * In any set, the pairs from a centre to some leaves outnumber the pairs among those leaves by at
 * most 1, and by at most 0 if the centre is absent. Take multiples of such stars off the weights.
 * Charging each multiplier to its centre, and each positive residual to its two ends, then gives
 * a feasible dual. The multipliers come from the LP over pairs, by the method of proximal.h. */
#pragma once

#include "bound/star_state.h"

/* Starts from a clustering, with prices of 0. Always call star_lp_free(). */
Status star_lp_start(Context *context, StarLp *lp, const Graph *graph, const int32_t *labels);
/* Takes over the state of another, whose vertex u is `map[u]` here. */
Status star_lp_inherit(Context *context, StarLp *lp, const StarLp *parent, const int32_t *map);
/* Works until the limit is below `goal`, or `work` is spent. */
Status star_lp_improve(Context *context, StarLp *lp, int64_t work, double goal);
void star_lp_free(StarLp *lp);
