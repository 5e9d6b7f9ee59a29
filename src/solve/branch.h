/* Branch-and-price on pairs (Ryan and Foster, 1981): a fractional pair is merged, or kept apart by
 * a penalty, so that each child is again a graph with an LP of the same kind. Each node solves both
 * children of a few candidates, and the tree is searched depth first until its work is spent. */
#pragma once

#include "lp/lp.h"

typedef struct {
    int32_t *labels; /* in and out: the best clustering, which the nodes' solutions may improve */
    int64_t gain;
    int64_t goal; /* to prove that nothing gains more; it rises with `gain` */
    int64_t work; /* left to spend */
    int64_t nodes;
    Proof *proof; /* out: NULL unless the goal was proved */
} Branching;

/* `root` has been worked on until it converged or stalled. */
Status branch_and_price(Context *context, Lp *root, Branching *branching);
