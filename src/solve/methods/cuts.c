/* The bound of the cluster LP with cuts. It has an LP of its own, since its upper bound does not
 * hold for the plain one, and since penalties can make exact pricing too slow. */
#include "solve/methods.h"

static int64_t least_work(const Part *part) {
    const bool can_start =
        is_lp_solved(part) && !part->columns->use_ellipsoid && !are_regions_at_work(part);
    return can_start && !(part->with_cuts && part->with_cuts->converged)
               ? COLUMNS_METHOD.least_work(part)
               : 0;
}

static Status start(Context *context, Part *part) {
    int32_t *identity = calloc((size_t)part->graph->n, sizeof *identity);
    Status status = check_memory(context, identity && (part->with_cuts = calloc(1, sizeof(Lp))));
    if (status == CCLP_OK) {
        fill_identity(identity, part->graph->n);
        status =
            lp_start_child(context, part->with_cuts, part->graph, part->columns, identity, true);
    }
    free(identity);
    return status;
}

static Status work(Context *context, Part *part, Turn *turn) {
    if (!part->with_cuts)
        TRY(start(context, part));
    Lp *lp = part->with_cuts;
    const int64_t before = lp->work;
    TRY(lp_add_clustering(context, lp, part->labels));
    TRY(generate_columns(context, lp, MIN(turn->budget, MAX_TURN), part->gain));
    turn->work = lp->work - before;
    turn->upper_bound = MIN(lp->upper_bound, dual_sum(lp, lp->master.dual));
    return part_offer_upper_bound(context, part, lp->upper_bound, lp->proof);
}

const Method CUTS_METHOD = {"cuts", false, least_work, work, 1. / 2};
