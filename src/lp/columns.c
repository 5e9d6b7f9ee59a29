
#include "lp/columns.h"

#include "lp/ellipsoid_pricing.h"
#include "lp/neighbourhood.h"
#include "lp/pricing.h"

#include <math.h>
#include <string.h>

enum {
    FINISHING_ROWS = 20000, /* the simplex method finishes an exact value up to here */
    PROXIMAL_STEPS = 20,    /* between two passes of pricing */
    MAX_IDLE = 12,          /* rounds that an unused column is kept */
    SAMPLED_VERTICES = 4096,
    SAMPLE_STRIDE = 32,
    LIGHT_EFFORT = 3, /* starts of the tabu search: one of each kind */
    FULL_EFFORT = 9   /* before an exact pass, which costs far more */
};
/* In typical weights: a fall of the duals too small to price again, and an error that counts as 0.
 */
static const double QUIET_FALL = 0.05, SETTLED = 0.02;
static const double SAMPLE_MARGIN = 1.02; /* for the error of the sample */
static const double DUAL_SCALE = 1 << DUAL_BITS;

static void abandon_simplex(Context *context, Lp *lp) {
    note(context, "GLPK failed on a model of %d rows; going on without it", lp->graph->n);
    lp->use_simplex = false;
    lp->simplex_failed = true;
}

/* Sets lp->error to how far the duals' sum may be above the restricted LP's value. */
static void solve_master(Context *context, Lp *lp) {
    if (lp->use_simplex && lp->round % 4 == 0 &&
        !simplex_drop_idle(&lp->simplex, &lp->pool, MAX_IDLE))
        abandon_simplex(context, lp);
    if (lp->use_simplex &&
        !simplex_solve(context, &lp->simplex, &lp->pool, lp->floor, lp->master.dual))
        abandon_simplex(context, lp);
    if (!lp->use_simplex) {
        if (lp->round % 4 == 0)
            pool_drop_idle(&lp->pool, MAX_IDLE);
        lp->error =
            proximal_improve(context, &lp->master, lp->graph, &lp->pool, PROXIMAL_STEPS, &lp->work);
        return;
    }
    lp->work += lp->simplex.work;
    lp->simplex.work = 0;
    lp->error = sum_of(lp->master.dual, lp->graph->n);
    for (size_t j = 0; j < lp->pool.columns.size; j++)
        lp->error -= lp->pool.sets.sets.data[j].weight * lp->pool.columns.data[j].gain;
}

/* Large duals mark the dense places, where the search is long, so they get most of a raise. */
static void set_trial_dual(Lp *lp, double raise) {
    const double factor = 1 + raise / (sum_of(lp->master.dual, lp->graph->n) + 1e-9);
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->trial_dual[u] = ceil(MAX(lp->master.dual[u], 0) * factor * DUAL_SCALE) / DUAL_SCALE;
}

/* Prices the trial dual; `added` counts the new columns. */
static Status price(Context *context, Lp *lp, Pricing *pricing, size_t *added) {
    pricing->graph = lp->graph;
    pricing->pool = &lp->pool;
    pricing->dual = lp->trial_dual;
    pricing->round = lp->round++;
    pricing->found = &lp->found;
    pricing->violation = lp->violation;
    const size_t before = lp->pool.columns.size;
    TRY(check_memory(context,
                     price_roots(context, pricing) &&
                         (should_stop(context) || pool_add(&lp->pool, lp->graph, &lp->found))));
    lp->work += pricing->work;
    *added = lp->pool.columns.size - before;
    return CCLP_OK;
}

/* Skips a root that had no violation while the duals around it have hardly fallen since. */
static void skip_quiet_roots(Lp *lp) {
    const Graph *graph = lp->graph;
    for (int32_t root = 0; root < graph->n; root++) {
        double nearby = lp->master.dual[root];
        FOR_ARCS (arc, graph, root) {
            nearby += arc->to > root ? lp->master.dual[arc->to] : 0;
        }
        lp->skip[root] = lp->violation[root] == 0 && (lp->round + (uint32_t)root) % 8 != 0 &&
                         nearby > lp->dual_when_priced[root] - QUIET_FALL * graph->typical_weight;
        if (!lp->skip[root])
            lp->dual_when_priced[root] = nearby;
    }
    lp->work += arc_count(graph) / 2;
}

/* An exact pass over a large graph is costly, so one root in SAMPLE_STRIDE first shows whether it
 * could beat the stars. */
static Status is_pass_promising(Context *context, Lp *lp, int64_t exact_work, bool *is_promising) {
    const int32_t n = lp->graph->n;
    *is_promising = !lp->has_stars || n < SAMPLED_VERTICES;
    if (*is_promising)
        return CCLP_OK;
    for (int32_t u = 0; u < n; u++)
        lp->skip[u] = (lp->round + (uint32_t)u) % SAMPLE_STRIDE != 0;
    size_t added = 0;
    TRY(price(context, lp,
              &(Pricing){.skip = lp->skip, .effort = LIGHT_EFFORT, .exact_work = exact_work},
              &added));
    double estimate = sum_of(lp->trial_dual, n);
    for (int32_t u = 0; u < n; u++) {
        estimate += lp->skip[u] ? 0 : SAMPLE_STRIDE * lp->violation[u];
        lp->violation[u] = lp->skip[u] ? lp->violation[u] : 0;
    }
    *is_promising = estimate < lp->gain_limit * SAMPLE_MARGIN;
    return CCLP_OK;
}

/* Unlike a pass over the roots, this proves nothing unless it ends and finds no set. */
static Status prove_by_ellipsoid(Context *context, Lp *lp, Pricing *pricing, size_t *added) {
    *pricing = (Pricing){.graph = lp->graph,
                         .dual = lp->trial_dual,
                         .exact_work = pricing->exact_work,
                         .found = &lp->found};
    Ellipsoid ellipsoid = {0};
    Status status = check_memory(context, price_by_ellipsoid(context, pricing, &ellipsoid) &&
                                              pool_add(&lp->pool, lp->graph, &lp->found));
    lp->work += pricing->work;
    *added = lp->found.sets.size;
    const double before = lp->gain_limit;
    if (status == CCLP_OK && !*added && !pricing->unfinished)
        status = offer_dual(context, lp, lp->trial_dual, false);
    if (status == CCLP_OK && lp->gain_limit < before)
        status = check_memory(context, copy_numbers(&lp->proof->ellipsoid, &ellipsoid));
    lp->gain_limit = status == CCLP_OK ? lp->gain_limit : INFINITY; /* its proof is not whole */
    VECTOR_FREE(ellipsoid);
    return status;
}

/* Whether or not the pass ends, repairing each root's dual gives a feasible one. */
static Status prove_by_roots(Context *context, Lp *lp, Pricing *pricing, size_t *added) {
    TRY(price(context, lp, pricing, added));
    for (int32_t u = 0; u < lp->graph->n; u++) {
        lp->trial_dual[u] += ceil(lp->violation[u] * DUAL_SCALE) / DUAL_SCALE;
        lp->violation[u] = lp->is_unfinished[u] ? 0 : lp->violation[u];
    }
    return offer_dual(context, lp, lp->trial_dual, false);
}

/* An exact pass. */
static Status prove(Context *context, Lp *lp, int64_t known_gain, bool master_is_optimal,
                    int64_t exact_work) {
    const int32_t n = lp->graph->n;
    const bool whole_units = known_gain != EXACT_VALUE;
    const double sum = sum_of(lp->master.dual, n),
                 next_unit = MAX(floor(sum + 1e-6), (double)known_gain) + 1;
    /* Costs are whole, so the duals may rise for free as far as the next unit. */
    set_trial_dual(lp,
                   whole_units
                       ? MAX((next_unit - sum) * (lp->use_simplex ? 0.99 : 0.7) - n / DUAL_SCALE, 0)
                       : 0);
    bool is_promising = false;
    TRY(is_pass_promising(context, lp, exact_work, &is_promising));
    if (!is_promising)
        return CCLP_OK;
    Pricing pricing = {
        .effort = LIGHT_EFFORT, .exact_work = exact_work, .is_unfinished = lp->is_unfinished};
    size_t added = 0;
    TRY((lp->use_ellipsoid ? prove_by_ellipsoid : prove_by_roots)(context, lp, &pricing, &added));
    if (should_stop(context))
        return CCLP_OK;
    lp->unfinished = pricing.unfinished;
    if (pricing.unfinished && exact_work == lp->exact_work)
        lp->exact_work = MIN(lp->exact_work * (added ? 2 : 4), INT64_MAX / 16);
    lp->converged = master_is_optimal &&
                    (whole_units ? lp->gain_limit < next_unit : !added && !pricing.unfinished);
    return CCLP_OK;
}

typedef struct {
    int64_t known_gain, work, end;
    bool proved;
} Slice;

/* Shares the work among the roots that are likely to need it. */
static int64_t affordable_work(const Lp *lp, int64_t work) {
    return lp->use_ellipsoid ? lp->exact_work
                             : MIN(lp->exact_work, MAX(work / (lp->unfinished + 1), 1));
}

static Status simplex_round(Context *context, Lp *lp, Slice *slice) {
    size_t added = 0;
    set_trial_dual(lp, 0);
    TRY(price(context, lp, &(Pricing){.effort = LIGHT_EFFORT}, &added));
    const bool would_close =
        sum_of(lp->master.dual, lp->graph->n) < (double)slice->known_gain + 0.5;
    const bool optimal = lp->error < MIN(1e-6 * lp->graph->typical_weight, 0.01);
    if (!added && (optimal || would_close))
        TRY(price(context, lp, &(Pricing){.effort = FULL_EFFORT}, &added));
    if (added || should_stop(context))
        return CCLP_OK;
    slice->proved = optimal || would_close;
    if (slice->proved)
        return prove(context, lp, slice->known_gain, optimal, affordable_work(lp, slice->work));
    centre_box(lp);
    return CCLP_OK;
}

static Status proximal_round(Context *context, Lp *lp, Slice *slice) {
    size_t added = 0;
    skip_quiet_roots(lp);
    set_trial_dual(lp, 0);
    TRY(price(context, lp,
              &(Pricing){.skip = lp->skip,
                         .effort = LIGHT_EFFORT,
                         .quick = lp->error > lp->tolerance || lp->round % 8 != 7},
              &added));
    const double error = sum_of(lp->violation, lp->graph->n) + lp->error;
    slice->proved = error < lp->tolerance && !should_stop(context);
    if (!slice->proved)
        return CCLP_OK;
    const double settled = SETTLED * lp->graph->typical_weight;
    TRY(prove(context, lp, slice->known_gain, error < settled, affordable_work(lp, slice->work)));
    lp->tolerance = MAX(MIN(lp->tolerance, error) / 2, settled);
    if (slice->known_gain == EXACT_VALUE && lp->graph->n <= FINISHING_ROWS && !lp->simplex_failed) {
        lp->converged = false;
        lp->use_simplex = true;
        centre_box(lp);
    }
    return CCLP_OK;
}

static Status run_rounds(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    Slice slice = {known_gain, work, lp->work + work};
    while (!lp->converged && lp->gain_limit >= (double)known_gain + 1 && !should_stop(context)) {
        /* The first duals are too rough for a bound, and one that the stars would beat is wasted.
         */
        if (lp->work >= slice.end)
            return slice.proved || lp->slices == 0 || lp->column_halvings > 1 || lp->use_ellipsoid
                       ? CCLP_OK
                       : prove(context, lp, known_gain, false, affordable_work(lp, work / 2));
        solve_master(context, lp);
        slice.proved = false;
        if (!should_stop(context))
            TRY((lp->use_simplex ? simplex_round : proximal_round)(context, lp, &slice));
    }
    return CCLP_OK;
}

Status generate_columns(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    const Phase outer = enter_phase(context, PHASE_MASTER);
    const Status status = run_rounds(context, lp, work, known_gain);
    simplex_close(&lp->simplex);
    (void)enter_phase(context, outer);
    return status;
}
