/* The bound of the cluster LP. The LP belongs to the part, since rounding and branching use it. */
#include "solve/methods.h"

#include <math.h>

enum { BUDGET_SHARES = 2 };

static bool is_due(const Part *part) {
    return suits_columns(part->graph) && !part_is_closed(part) &&
           !(part->lp && part->lp->converged);
}

static Status start(Context *context, Part *part, void **state) {
    TRY(part_start_lp(context, part));
    *state = part->lp;
    return CCLP_OK;
}

static Status work(Context *context, Part *part, void *lp, int64_t budget) {
    part->has_new_solution = true;
    part->lp_rounds++;
    TRY(lp_add_clustering(context, lp, part->labels));
    return lp_improve(context, lp, BUDGET_SHARES * budget, part->gain);
}

static Status offer(Context *context, void *state, Offer *best) {
    const Lp *lp = state;
    if (floor(lp->gain_limit) >= (double)best->gain_limit)
        return CCLP_OK;
    Proof *proof = context->options.certificate ? proof_copy_leaf(lp->proof, lp->graph->n) : NULL;
    TRY(check_memory(context, proof || !context->options.certificate));
    *best = (Offer){(int64_t)floor(lp->gain_limit), proof};
    return CCLP_OK;
}

static void free_lp(Part *part, void *state) {
    (void)state;
    if (part->lp)
        lp_free(part->lp);
    free(part->lp);
    part->lp = NULL;
}

const BoundMethod CLUSTER_LP_BOUND = {
    .is_relaxation = true,
    .can_resume = true,
    .is_due = is_due,
    .start = start,
    .work = work,
    .offer = offer,
    .free = free_lp,
};
