/* The bound of the cycle LP, for graphs whose unlisted pairs weigh nothing. */
#include "solve/methods.h"

#include <math.h>

enum { FIRST_SWEEPS = 100, STEPS = 2 /* of the LP in one of the schedule */ };

/* On a formless part triangles fill the packing, and they prove less than the stars' first turn. */
static int64_t least_work(const Part *part) {
    return part->graph->repulsion || part_is_formless(part) ? 0
                                                            : work_of_sweeps(part, FIRST_SWEEPS);
}

Status part_offer_cycles(Context *context, Part *part) {
    const CycleLp *lp = part->cycles;
    part->lp_upper_bound = MIN(part->lp_upper_bound, lp->upper_bound);
    if (floor(lp->upper_bound) >= (double)part->upper_bound)
        return CCLP_OK;
    Proof *proof = context->keeps.proofs ? cycle_lp_proof(lp) : NULL;
    TRY(check_memory(context, proof || !context->keeps.proofs));
    const Status status = part_offer_upper_bound(context, part, lp->upper_bound, proof);
    proof_free(proof);
    return status;
}

Status part_start_cycles(Context *context, Part *part) {
    part->cycles = calloc(1, sizeof *part->cycles);
    TRY(check_memory(context, part->cycles));
    return cycle_lp_start(context, part->cycles, part->graph, part->labels);
}

static Status work(Context *context, Part *part, Turn *turn) {
    if (!part->cycles)
        TRY(part_start_cycles(context, part));
    CycleLp *lp = part->cycles;
    const int64_t before = lp->work;
    /* The first rounds only catch up with the packing that the part started from. */
    const int64_t budget = turn->number ? turn->budget : 2 * turn->budget;
    while (lp->work < before + STEPS * budget && lp->upper_bound >= part_goal(part) &&
           !should_stop(context))
        TRY(cycle_lp_advance(context, lp));
    turn->work = (lp->work - before) / STEPS;
    turn->upper_bound = lp->upper_bound;
    return part_offer_cycles(context, part); /* only now, since a proof costs as much as a round */
}

const Method CYCLES_METHOD = {"cycles", false, least_work, work, 1. / 32};
