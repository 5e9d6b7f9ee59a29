#include "lp/primal.h"

#include "lp/fit.h"

#include <math.h>

enum { LEAST_STEPS = 8, MOST_STEPS = 256, MAX_IDLE = 2 };
/* In typical weights: an error that counts as none. */
static const double STILL = 1e-3;

/* The master takes more steps while its error outweighs what pricing finds, and fewer otherwise. */
static int choose_steps(int steps, double master_gap, double violation) {
    const int wanted = master_gap > 4 * violation ? steps * 3 / 2 : steps * 3 / 4;
    return MIN(wanted, MOST_STEPS);
}

static Status run_master(Context *context, Lp *lp, MasterRun *run, double *gain) {
    pool_drop_idle(&lp->pool, MAX_IDLE);
    return check_memory(context,
                        pool_find_hits(&lp->pool, lp->graph->n) &&
                            proximal_improve(context, &lp->master, lp->graph, &lp->pool, run) &&
                            fit_mean_weights(lp, gain));
}

Status primal_round(Context *context, Lp *lp, Pricers *pricers) {
    const Graph *graph = lp->graph;
    MasterRun run = {MAX(lp->steps, LEAST_STEPS), lp->round};
    double gain = 0;
    TRY(run_master(context, lp, &run, &gain));
    const double sum = dual_sum(lp, lp->master.dual), gap = fabs(sum - lp->solution_gain),
                 tolerance = MAX(PRICED_OUT * ((double)graph->singleton_cost - lp->solution_gain),
                                 STILL * graph->typical_weight);
    /* A full pass is dear, so it waits until it might confirm that nothing is left. */
    LocalPass pass = {.is_full = !lp->is_priced_out && gap < tolerance &&
                                 lp->violation_found < tolerance / 4};
    TRY(check_memory(context, price_locally(context, lp, pricers, &pass)));
    lp->work += run.work + pass.work;
    lp->error = run.error + pass.violation;
    lp->violation_found = pass.violation;
    lp->steps = choose_steps(run.steps, fabs(sum - gain), pass.violation);
    if (should_stop(context))
        return CCLP_OK;
    /* The duals keep swinging a little, which does not undo it. */
    lp->is_priced_out = (pass.is_full || lp->is_priced_out) && pass.violation < tolerance &&
                        sum - lp->solution_gain < (lp->is_priced_out ? 10 : 1) * tolerance;
    lp->distance = gap + pass.violation;
    return CCLP_OK;
}

Status improve_primal(Context *context, Lp *lp, int64_t work, PrimalGoal *goal, const void *user) {
    IN_PHASE(context, PHASE_MASTER);
    const int64_t end = lp->work + work;
    SCOPED(pricers_free) Pricers pricers = {0};
    Status status = CCLP_OK;
    do
        status = primal_round(context, lp, &pricers);
    while (status == CCLP_OK && lp->work < end && !goal(lp, user) && !should_stop(context));
    return status;
}
