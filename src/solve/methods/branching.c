/* The bound of branch-and-price, once the LP has done what it can. */
#include "solve/branch.h"
#include "solve/methods.h"

enum {
    BUDGET_SHARES = 8, /* an unfinished tree is thrown away, so it gets most of a round */
    SMALL_GAP = 8      /* in typical weights: what a tree can close from stars that have stalled */
};

static bool is_due(const Part *part) {
    const Lp *lp = part->lp;
    if (!lp || part_is_closed(part))
        return false;
    const bool is_gap_small =
        (double)(part->gain_limit - part->gain) <= SMALL_GAP * part->graph->typical_weight;
    return lp->converged || (stars_hold_bound(lp) && lp->stars_stalled && is_gap_small);
}

/* Aims at one typical weight at a time, so that a tree too large for the whole gap still narrows
 * it. */
static Status work(Context *context, Part *part, void *state, int64_t budget) {
    Branching branching = {part->labels, part->gain, .work = BUDGET_SHARES * budget};
    Status status = CCLP_OK;
    for (int64_t limit = part->gain_limit; branching.gain < limit; limit = branching.goal) {
        branching.goal = MAX(limit - (int64_t)part->graph->typical_weight, branching.gain);
        branching.proof = NULL;
        status = branch_and_price(context, part->lp, &branching);
        if (status != CCLP_OK || !branching.proof || branching.goal >= limit) {
            proof_free(branching.proof);
            break;
        }
        hold_offer(state, branching.goal, branching.proof);
    }
    part->nodes += branching.nodes;
    TRY(status);
    return part_update_gain(context, part, "branching");
}

const BoundMethod BRANCHING_BOUND = {
    .is_due = is_due,
    .start = start_held_offer,
    .work = work,
    .offer = pass_held_offer,
    .free = free_held_offer,
};
