/* The primal side of the cluster LP: a good z, with no exact pricing and no bound.
 *
 * The proximal master and local pricing take turns. The master's weights circle around their limit,
 * so their mean over its steps is much nearer to feasible than the last of them. That mean, made to
 * fit, is the LP's solution whenever it beats the one before.
 *
 * The LP is priced out when two things are each under PRICED_OUT of its cost: the distance from the
 * solution's gain to the duals' sum, and the total by which the sets of a pass in which no seed
 * rests beat their prices. That proves nothing, since the pricing is a heuristic. */
#pragma once

#include "lp/local_pricing.h"

#define PRICED_OUT 1e-5

/* One run of the master, and then one pass of pricing. Sets `error`, and `is_priced_out`. */
Status primal_round(Context *context, Lp *lp, Pricers *pricers);

/* Takes rounds, at least one, until `work` is spent or the goal is reached. */
typedef bool PrimalGoal(const Lp *lp, const void *user);
Status improve_primal(Context *context, Lp *lp, int64_t work, PrimalGoal *goal, const void *user);
