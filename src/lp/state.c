#include "lp/state.h"

#include "bound/stars/export.h"

#include <math.h>
#include <string.h>

/* The simplex master holds each dual at most this many typical weights below its last value, which
 * keeps the duals from jumping between far corners. */
static const double BOX_RADIUS = 0.25;

void centre_box(Lp *lp) {
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->floor[u] = MAX(
            lp->master.dual[u] - BOX_RADIUS * lp->graph->typical_weight * lp->graph->size[u], 0);
}

Status offer_dual(Context *context, Lp *lp, const double *dual, bool rests_on_stars) {
    /* Exact while it is below 2^31, as any sum that beats the trivial limit is. */
    const double limit = sum_of(dual, lp->graph->n);
    double *own = rests_on_stars ? &lp->star_limit : &lp->pricing_limit;
    *own = MIN(*own, limit);
    if (limit >= lp->gain_limit)
        return CCLP_OK;
    /* The old proof is gone even if the new one finds no room. */
    lp->gain_limit = INFINITY;
    sets_clear(&lp->proof->stars);
    lp->proof->factor.size = lp->proof->ellipsoid.size = 0;
    TRY(check_memory(context, !rests_on_stars || !context->options.certificate ||
                                  (export_stars(&lp->stars, &lp->proof->stars) &&
                                   export_factor(&lp->stars, &lp->proof->factor))));
    lp->gain_limit = limit;
    memcpy(lp->proof->dual, dual, (size_t)lp->graph->n * sizeof *dual);
    lp->proof->core = rests_on_stars ? 0 : lp->graph->n;
    return CCLP_OK;
}
