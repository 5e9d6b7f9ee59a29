/* The bound of the cycle LP, for sparse graphs whose unlisted pairs weigh nothing. */
#include "bound/cycle_lp.h"
#include "solve/methods.h"

#include <math.h>

enum { BUDGET_SHARES = 4 };

typedef struct {
    Offer held; /* first, so that the state is a held offer too */
    CycleLp lp;
} State;

static bool is_due(const Part *part) {
    return suits_cycles(part->graph) && !part_is_closed(part);
}

static Status start(Context *context, Part *part, void **state) {
    State *own = *state = calloc(1, sizeof *own);
    TRY(check_memory(context, own));
    own->held.gain_limit = INT64_MAX;
    return cycle_lp_start(context, &own->lp, part->graph, part->labels);
}

static Status work(Context *context, Part *part, void *state, int64_t budget) {
    State *own = state;
    CycleLp *lp = &own->lp;
    int64_t best = part->gain_limit;
    for (const int64_t end = lp->work + BUDGET_SHARES * budget;
         lp->work < end && best > part->gain && !should_stop(context);) {
        TRY(cycle_lp_advance(context, lp));
        if (floor(lp->limit) >= (double)best)
            continue;
        Proof *proof = context->options.certificate ? cycle_lp_proof(lp) : NULL;
        TRY(check_memory(context, proof || !context->options.certificate));
        hold_offer(&own->held, best = (int64_t)floor(lp->limit), proof);
    }
    return CCLP_OK;
}

static void free_state(Part *part, void *state) {
    if (state)
        cycle_lp_free(&((State *)state)->lp);
    free_held_offer(part, state);
}

const BoundMethod CYCLE_BOUND = {
    .is_relaxation = true,
    .can_resume = true,
    .is_due = is_due,
    .start = start,
    .work = work,
    .offer = pass_held_offer,
    .free = free_state,
};
