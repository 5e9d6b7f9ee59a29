/* The bound of the cluster LP by column generation. Its duals are proved feasible root by root, or
 * all at once by an ellipsoid. The two methods share one LP. */
#include "solve/methods.h"

#include <math.h>

enum { FIRST_SWEEPS = 200 };

/* A turn ends with an exact pass, whose cost the first turn measures. */
static int64_t whole_turn(const Part *part) {
    return work_of_sweeps(part, FIRST_SWEEPS) + (part->columns ? 2 * part->columns->pass_work : 0);
}

/* Without repulsion or a quota, the sets around a root can reach across the whole graph. */
static int64_t least_columns(const Part *part) {
    const double n = part->graph->n,
                 unbounded = part->graph->repulsion || part->graph->max_size ? 0 : n * n * n;
    return whole_turn(part) + (int64_t)MIN(unbounded, 0x1p59);
}

/* Measured: a pass doubles in length with about five more vertices. */
static int64_t least_ellipsoid(const Part *part) {
    const int32_t n = part->graph->n;
    return n >= MIN_ELLIPSOID && n <= MAX_ELLIPSOID && !has_quotas(part->graph)
               ? 8 * least_columns(part) + (int64_t)(1e7 * exp2((n - 60) / 5.0))
               : 0;
}

static Status generate(Context *context, Part *part, Turn *turn, bool use_ellipsoid) {
    TRY(part_start_columns(context, part));
    Lp *lp = part->columns;
    const int64_t before = lp->work;
    lp->use_ellipsoid = use_ellipsoid;
    lp->rival_upper_bound = part->stars || part->cycles ? part->lp_upper_bound : INFINITY;
    TRY(lp_add_clustering(context, lp, part->labels));
    TRY(generate_columns(context, lp, MIN(turn->budget, MAX(whole_turn(part), MAX_TURN)),
                         part->wants_lp_value ? EXACT_VALUE : part->gain));
    turn->work = lp->work - before;
    TRY(lp_keep_solution(context, lp));
    TRY(part_take_solution(context, part));
    /* The ellipsoid proves nothing until it ends, so it is judged by what it would prove. */
    turn->upper_bound =
        MIN(lp->upper_bound, use_ellipsoid ? dual_sum(lp, lp->master.dual) : lp->estimate);
    part->lp_upper_bound = MIN(part->lp_upper_bound, lp->upper_bound);
    return part_offer_upper_bound(context, part, lp->upper_bound, lp->proof);
}

static Status price_by_roots(Context *context, Part *part, Turn *turn) {
    return generate(context, part, turn, false);
}

static Status price_in_ellipsoid(Context *context, Part *part, Turn *turn) {
    return generate(context, part, turn, true);
}

const Method COLUMNS_METHOD = {"columns", false, least_columns, price_by_roots, 1. / 8};
const Method ELLIPSOID_METHOD = {"ellipsoid", false, least_ellipsoid, price_in_ellipsoid, 1. / 4};
