
#include "lp/columns.h"

#include "lp/cutting.h"
#include "lp/ellipsoid_pricing.h"
#include "lp/neighbourhood.h"
#include "lp/pricing.h"
#include "lp/primal.h"

#include <math.h>
#include <string.h>

enum {
    FINISHING_ROWS = 20000, /* the simplex method finishes an exact value up to here */
    MAX_IDLE = 12,          /* rounds that an unused column is kept */
    SAMPLED_VERTICES = 1024,
    SAMPLE_STRIDE = 32,
    ELLIPSOID_STEPS = 4, /* that take as long as one of the others */
    LIGHT_EFFORT = 3,    /* starts of the tabu search: one of each kind */
    FULL_EFFORT = 9      /* before an exact pass, which costs far more */
};
static const double SETTLED = 0.02;       /* in typical weights: an error that counts as 0 */
static const double SAMPLE_MARGIN = 1.02; /* for the error of the sample */
static const double DUAL_SCALE = 1 << DUAL_BITS;

/* The simplex master holds each dual at most this many typical weights below its last value, which
 * keeps the duals from jumping between far corners. */
static const double BOX_RADIUS = 0.25;

static void centre_box(Lp *lp) {
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->floor[u] = MAX(
            lp->master.dual[u] - BOX_RADIUS * lp->graph->typical_weight * lp->graph->size[u], 0);
}

/* Makes the trial dual, which is feasible, the proof if its sum is the least so far. */
static bool keep_trial_dual(Lp *lp) {
    /* Exact while it is below 2^31, as any sum that beats the trivial upper bound is. */
    lp->estimate = dual_sum(lp, lp->trial_dual);
    if (lp->estimate >= lp->upper_bound)
        return false;
    /* Without its cuts the proof is not whole. */
    sets_clear(&lp->proof->cuts);
    lp->upper_bound =
        sets_append(&lp->proof->cuts, &lp->pool.cuts.list, NULL) ? lp->estimate : INFINITY;
    lp->proof->ellipsoid.size = 0;
    memcpy(lp->proof->dual, lp->trial_dual, (size_t)lp->graph->n * sizeof *lp->trial_dual);
    return true;
}

static void abandon_simplex(Context *context, Lp *lp) {
    note(context, "GLPK failed on a model of %d rows; going on without it", lp->graph->n);
    lp->use_simplex = lp->has_basis = false;
    lp->simplex_failed = true;
}

/* Sets lp->error to how far the duals' sum may be above the restricted LP's value. */
static Status solve_by_simplex(Context *context, Lp *lp) {
    const bool has_dropped =
        lp->round % 4 != 0 || simplex_drop_idle(&lp->simplex, &lp->pool, MAX_IDLE);
    TRY(check_memory(context, pool_find_hits(&lp->pool, lp->graph->n)));
    if (!has_dropped ||
        !simplex_solve(context, &lp->simplex, &lp->pool, lp->floor, lp->master.dual)) {
        abandon_simplex(context, lp);
        return CCLP_OK;
    }
    lp->has_basis = true;
    lp->work += lp->simplex.work;
    lp->simplex.work = 0;
    lp->error = dual_sum(lp, lp->master.dual);
    for (size_t j = 0; j < lp->pool.columns.size; j++)
        lp->error -= lp->pool.sets.sets.data[j].weight * lp->pool.columns.data[j].gain;
    return CCLP_OK;
}

/* Large duals mark the dense places, where the search is long, so they get most of a raise. */
static void set_trial_dual(Lp *lp, double raise) {
    const double factor = 1 + raise / (dual_sum(lp, lp->master.dual) + 1e-9);
    for (int32_t row = 0; row < row_count(lp); row++)
        lp->trial_dual[row] = ceil(MAX(lp->master.dual[row], 0) * factor * DUAL_SCALE) / DUAL_SCALE;
    for (int32_t cut = 0; cut < cut_count(&lp->pool.cuts); cut++)
        lp->pool.cuts.list.sets.data[cut].weight = lp->trial_dual[lp->graph->n + cut];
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

/* A search that has used all that it was allowed gets more the next time. */
static void count_unfinished(Lp *lp, int32_t unfinished, int64_t exact_work, size_t added) {
    lp->unfinished = unfinished;
    int64_t *allowed = lp->use_ellipsoid ? &lp->ellipsoid_work : &lp->exact_work;
    if (unfinished && exact_work == *allowed)
        *allowed = MIN(*allowed * (added ? 2 : 4), INT64_MAX / 16);
}

/* Prices one root in SAMPLE_STRIDE exactly, which shows what a whole pass would cost and prove. */
static Status sample_pass(Context *context, Lp *lp, int64_t exact_work) {
    const int32_t n = lp->graph->n;
    for (int32_t u = 0; u < n; u++)
        lp->skip[u] = (lp->round + (uint32_t)u) % SAMPLE_STRIDE != 0;
    size_t added = 0;
    Pricing pricing = {.skip = lp->skip, .effort = LIGHT_EFFORT, .exact_work = exact_work};
    TRY(price(context, lp, &pricing, &added));
    const bool is_first_sample = lp->pass_work == 0;
    lp->pass_work = SAMPLE_STRIDE * pricing.work;
    if (!lp->use_ellipsoid && !is_first_sample)
        count_unfinished(lp, SAMPLE_STRIDE * pricing.unfinished, exact_work, added);
    lp->estimate = dual_sum(lp, lp->trial_dual);
    for (int32_t u = 0; u < n; u++) {
        lp->estimate += lp->skip[u] ? 0 : SAMPLE_STRIDE * lp->violation[u];
        if (!lp->skip[u])
            lp->violation[u] = 0;
    }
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
    lp->work += pricing->work / ELLIPSOID_STEPS;
    *added = lp->found.sets.size;
    if (status == CCLP_OK && !*added && !pricing->unfinished && keep_trial_dual(lp))
        status = check_memory(context, copy_numbers(&lp->proof->ellipsoid, &ellipsoid));
    lp->upper_bound = status == CCLP_OK ? lp->upper_bound : INFINITY; /* its proof is not whole */
    VECTOR_FREE(ellipsoid);
    return status;
}

/* Whether or not the pass ends, repairing each root's dual gives a feasible one. */
static Status prove_by_roots(Context *context, Lp *lp, Pricing *pricing, size_t *added) {
    TRY(price(context, lp, pricing, added));
    for (int32_t u = 0; u < lp->graph->n; u++) {
        lp->trial_dual[u] += ceil(lp->violation[u] * DUAL_SCALE) / DUAL_SCALE;
        if (lp->is_unfinished[u])
            lp->violation[u] = 0;
    }
    (void)keep_trial_dual(lp);
    return check_memory(context, isfinite(lp->upper_bound));
}

/* Costs are whole, so duals may rise for free until their sum is just below the next whole number.
 * That shortens the exact search. The proximal master's duals are rougher, and keep more room. */
static double free_raise(const Lp *lp, double next_unit) {
    const double room = next_unit - dual_sum(lp, lp->master.dual),
                 lost_by_rounding = row_count(lp) / DUAL_SCALE;
    return MAX(room * (lp->use_simplex ? 0.99 : 0.7) - lost_by_rounding, 0);
}

/* An exact pass, unless a sample of a large graph shows that another method's upper bound is
 * better. */
static Status prove(Context *context, Lp *lp, int64_t known_gain, bool master_is_optimal,
                    int64_t exact_work) {
    const int32_t n = lp->graph->n;
    const bool whole_units = known_gain != EXACT_VALUE;
    const double next_unit =
        MAX(floor(dual_sum(lp, lp->master.dual) + 1e-6), (double)known_gain) + 1;
    set_trial_dual(lp, whole_units ? free_raise(lp, next_unit) : 0);
    if (n >= SAMPLED_VERTICES && isfinite(lp->rival_upper_bound)) {
        TRY(sample_pass(context, lp, exact_work));
        if (lp->estimate >= lp->rival_upper_bound * SAMPLE_MARGIN)
            return CCLP_OK;
    }
    Pricing pricing = {
        .effort = LIGHT_EFFORT, .exact_work = exact_work, .is_unfinished = lp->is_unfinished};
    size_t added = 0;
    TRY((lp->use_ellipsoid ? prove_by_ellipsoid : prove_by_roots)(context, lp, &pricing, &added));
    if (should_stop(context))
        return CCLP_OK;
    count_unfinished(lp, pricing.unfinished, exact_work, added);
    lp->converged = master_is_optimal &&
                    (whole_units ? lp->upper_bound < next_unit : !added && !pricing.unfinished);
    return CCLP_OK;
}

typedef struct {
    int64_t known_gain, work;
    bool proved;
    Pricers pricers;
} Slice;

/* Shares the work among the roots that are likely to need it. */
static int64_t affordable_work(const Lp *lp, int64_t work) {
    return lp->use_ellipsoid ? lp->ellipsoid_work
                             : MIN(lp->exact_work, MAX(work / (lp->unfinished + 1), 1));
}

static Status simplex_round(Context *context, Lp *lp, Slice *slice) {
    if (!lp->has_basis)
        centre_box(lp);
    TRY(solve_by_simplex(context, lp));
    if (!lp->use_simplex || should_stop(context))
        return CCLP_OK;
    size_t added = 0;
    set_trial_dual(lp, 0);
    TRY(price(context, lp, &(Pricing){.effort = LIGHT_EFFORT}, &added));
    const bool would_close = dual_sum(lp, lp->master.dual) < (double)slice->known_gain + 0.5;
    const bool optimal = lp->error < MIN(1e-6 * lp->graph->typical_weight, 0.01);
    bool has_new_cuts = false;
    if (!added && optimal && !would_close)
        TRY(add_cuts(context, lp, slice->known_gain, &has_new_cuts));
    if (has_new_cuts)
        return CCLP_OK;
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
    TRY(primal_round(context, lp, &slice->pricers));
    const double error = lp->error;
    bool has_new_cuts = false;
    if (error < MAX(lp->tolerance, dual_sum(lp, lp->master.dual) - (double)slice->known_gain))
        TRY(add_cuts(context, lp, slice->known_gain, &has_new_cuts));
    slice->proved = error < lp->tolerance && !has_new_cuts && !should_stop(context);
    if (!slice->proved)
        return CCLP_OK;
    const double settled = SETTLED * lp->graph->typical_weight;
    TRY(prove(context, lp, slice->known_gain, error < settled, affordable_work(lp, slice->work)));
    lp->tolerance = MAX(MIN(lp->tolerance, error) / 2, settled);
    if (slice->known_gain == EXACT_VALUE && lp->graph->n <= FINISHING_ROWS && !lp->simplex_failed) {
        lp->converged = false;
        lp->use_simplex = true;
    }
    return CCLP_OK;
}

static Status run_rounds(Context *context, Lp *lp, Slice *slice) {
    const int64_t work = slice->work, known_gain = slice->known_gain;
    if (!lp->pass_work && !lp->use_ellipsoid) {
        set_trial_dual(lp, 0);
        TRY(sample_pass(context, lp, affordable_work(lp, work)));
        if (lp->pass_work > work)
            return CCLP_OK;
    }
    for (const int64_t end = lp->work + work; lp->work < end;) {
        if (lp->converged || lp->upper_bound < (double)known_gain + 1 || should_stop(context))
            return CCLP_OK;
        slice->proved = false;
        TRY((lp->use_simplex ? simplex_round : proximal_round)(context, lp, slice));
    }
    /* A pass over the roots gets a bound out of any duals. The ellipsoid needs feasible ones. */
    if (slice->proved || lp->use_ellipsoid || should_stop(context))
        return CCLP_OK;
    return prove(context, lp, known_gain, false, affordable_work(lp, work / 2));
}

Status generate_columns(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    IN_PHASE(context, PHASE_MASTER);
    Slice slice = {known_gain, work};
    const Status status = run_rounds(context, lp, &slice);
    pricers_free(&slice.pricers);
    simplex_close(&lp->simplex);
    return status;
}
