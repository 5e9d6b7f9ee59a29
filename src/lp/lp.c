#include "lp/lp.h"

#include "base/partition.h"
#include "lp/neighbourhood.h"
#include "lp/pricing.h"
#include "lp/regions.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double tune(const char *name, double value) { const char *text = getenv(name); return text ? atof(text) : value; }
#define SIMPLEX_ROWS tune("ROWS", 700)
enum {
    FINISHING_ROWS = 20000, /* the simplex method still finishes an exact value up to here */
    MAX_IDLE = 12,
    LIGHT_EFFORT = 3,
    FULL_EFFORT = 9,
    FIRST_EXACT_WORK = 100000
};
static const double BOX_RADIUS = 0.25, DUAL_SCALE = 1 << DUAL_BITS;

static double sum_of(const double *values, int32_t count) {
    double sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

static void centre_box(Lp *lp) {
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->floor[u] = MAX(lp->master.dual[u] - BOX_RADIUS * lp->graph->size[u], 0);
}

Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels) {
    sets_clear(&lp->found);
    return check_memory(context, sets_add_clustering(&lp->found, labels, lp->graph->n) &&
                                     pool_add(&lp->pool, lp->graph, &lp->found));
}

Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels) {
    const int32_t n = graph->n;
    *lp = (Lp){graph, .use_simplex = n <= SIMPLEX_ROWS, .exact_work = FIRST_EXACT_WORK, .tolerance = 0.5};
    double **arrays[] = {&lp->master.dual, &lp->master.slack, &lp->master.load, &lp->floor,
                         &lp->proved_dual, &lp->trial_dual,   &lp->violation,   &lp->dual_when_priced};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&lp->arena, double, n);
    lp->skip = ARENA_NEW(&lp->arena, bool, n);
    lp->simplex = (Simplex){.rows = n, .row_is_basic = ARENA_NEW(&lp->arena, bool, n)};
    TRY(check_memory(context, !lp->arena.failed));
    TRY(lp_add_clustering(context, lp, labels));
    lp->master.step = tune("STEP", 0.3);
    double *cluster_size = lp->master.load;
    for (int32_t u = 0; u < n; u++)
        cluster_size[labels[u]] += graph->size[u];
    /* Half of a vertex's weight into its own cluster is close to an optimal dual. */
    for (int32_t u = 0; u < n; u++) {
        double inside = -graph->size[u] * (cluster_size[labels[u]] - graph->size[u]);
        FOR_ARCS(arc, graph, u) {
            inside += labels[arc->to] == labels[u] ? arc->lift : 0;
        }
        lp->master.dual[u] = MAX(inside / 2, 0);
        lp->master.slack[u] = lp->simplex.row_is_basic[u] = true;
        lp->proved_dual[u] = (double)positive_weight(graph, u) / 2;
    }
    FOR_SETS(set, &lp->pool.sets) {
        set->weight = 1;
        for (int32_t i = 0; i < set->count; i++)
            lp->master.slack[set_members(&lp->pool.sets, set)[i]] = 0;
    }
    lp->gain_limit = sum_of(lp->proved_dual, n);
    centre_box(lp);
    return CCLP_OK;
}

static void abandon_simplex(Context *context, Lp *lp) {
    note(context, "GLPK failed on a model of %d rows; going on without it", lp->graph->n);
    lp->use_simplex = false;
    lp->simplex_failed = true;
}

/* Sets lp->error to how far the duals' sum may be above the restricted LP's value. */
static void solve_master(Context *context, Lp *lp) {
    if (lp->use_simplex && lp->round % 4 == 0 && !simplex_drop_idle(&lp->simplex, &lp->pool, MAX_IDLE))
        abandon_simplex(context, lp);
    if (lp->use_simplex && !simplex_solve(context, &lp->simplex, &lp->pool, lp->floor, lp->master.dual))
        abandon_simplex(context, lp);
    if (!lp->use_simplex) {
        if (lp->round % 4 == 0)
            pool_drop_idle(&lp->pool, MAX_IDLE);
        lp->error = proximal_improve(context, &lp->master, lp->graph, &lp->pool, (int)tune("STEPS", 20), &lp->work);
        return;
    }
    lp->work += lp->simplex.work;
    lp->simplex.work = 0;
    lp->error = sum_of(lp->master.dual, lp->graph->n);
    for (size_t j = 0; j < lp->pool.columns.size; j++)
        lp->error -= lp->pool.sets.sets.data[j].weight * lp->pool.columns.data[j].gain;
}

/* Prices the duals, raised by a total of `raise`; `added` counts the new columns. */
static Status price(Context *context, Lp *lp, Pricing *pricing, double raise, size_t *added) {
    const Graph *graph = lp->graph;
    /* Large duals mark the dense places, where the search is long. */
    const double total = sum_of(lp->master.dual, graph->n) + 1e-9;
    for (int32_t u = 0; u < graph->n; u++)
        lp->trial_dual[u] = ceil(MAX(lp->master.dual[u], 0) * (1 + raise / total) * DUAL_SCALE) / DUAL_SCALE;
    pricing->graph = graph;
    pricing->pool = &lp->pool;
    pricing->dual = lp->trial_dual;
    pricing->round = lp->round++;
    pricing->found = &lp->found;
    pricing->violation = lp->violation;
    const size_t before = lp->pool.columns.size;
    TRY(check_memory(context, price_roots(context, pricing) &&
                                  (should_stop(context) || pool_add(&lp->pool, graph, &lp->found))));
    lp->work += pricing->work;
    *added = lp->pool.columns.size - before;
    return CCLP_OK;
}

/* Skips a root that had no violation while the duals around it have hardly fallen since. */
static void skip_quiet_roots(Lp *lp) {
    const Graph *graph = lp->graph;
    for (int32_t root = 0; root < graph->n; root++) {
        double nearby = lp->master.dual[root];
        FOR_ARCS(arc, graph, root) {
            nearby += arc->to > root ? lp->master.dual[arc->to] : 0;
        }
        lp->skip[root] = lp->violation[root] == 0 && (lp->round + (uint32_t)root) % 8 != 0 &&
                         nearby > lp->dual_when_priced[root] - tune("QUIET", 0.05);
        if (!lp->skip[root])
            lp->dual_when_priced[root] = nearby;
    }
    lp->work += arc_count(graph) / 2;
}

/* An exact pass. Whether or not it ends, repairing each root's dual gives a feasible one. */
static Status prove(Context *context, Lp *lp, bool whole_units, bool master_is_optimal, int64_t exact_work) {
    const int32_t n = lp->graph->n;
    const double sum = sum_of(lp->master.dual, n), next_unit = floor(sum + 1e-6) + 1;
    const double raise = whole_units ? MAX((next_unit - sum) * (lp->use_simplex ? 0.99 : 0.7) - n / DUAL_SCALE, 0) : 0;
    Pricing pricing = {.effort = LIGHT_EFFORT, .exact_work = exact_work};
    size_t added = 0;
    TRY(price(context, lp, &pricing, raise, &added));
    for (int32_t u = 0; u < n; u++)
        lp->trial_dual[u] += ceil(lp->violation[u] * DUAL_SCALE) / DUAL_SCALE;
    /* Exact while it is below 2^31, as any sum that beats the trivial limit is. */
    const double limit = sum_of(lp->trial_dual, n);
    if (getenv("DEBUG")) fprintf(stderr, "%.2f EXACT sum %.3f limit %.3f added %zu unfinished %d work %ld of %ld\n", elapsed_seconds(context), lp->graph->singleton_cost - sum, lp->graph->singleton_cost - limit, added, pricing.unfinished, pricing.work, exact_work);
    if (limit < lp->gain_limit) {
        lp->gain_limit = limit;
        memcpy(lp->proved_dual, lp->trial_dual, (size_t)n * sizeof(double));
    }
    if (should_stop(context))
        return CCLP_OK;
    if (pricing.unfinished && exact_work == lp->exact_work && (!added || limit - sum > 4 * sum_of(&lp->error, 1)))
        lp->exact_work = MIN(lp->exact_work * (added ? 2 : 4), INT64_MAX / 16);
    lp->converged = master_is_optimal && (whole_units ? lp->gain_limit < next_unit : !added && !pricing.unfinished);
    return CCLP_OK;
}

static Status simplex_round(Context *context, Lp *lp, int64_t known_gain, bool *proved) {
    size_t added = 0;
    TRY(price(context, lp, &(Pricing){.effort = LIGHT_EFFORT}, 0, &added));
    const bool would_close = sum_of(lp->master.dual, lp->graph->n) < (double)known_gain + 0.5;
    const bool optimal = lp->error < 1e-6;
    if (!added && (optimal || would_close))
        TRY(price(context, lp, &(Pricing){.effort = FULL_EFFORT}, 0, &added));
    if (added || should_stop(context))
        return CCLP_OK;
    *proved = optimal || would_close;
    if (*proved)
        return prove(context, lp, known_gain != EXACT_VALUE, optimal, lp->exact_work);
    centre_box(lp);
    return CCLP_OK;
}

static Status proximal_round(Context *context, Lp *lp, int64_t known_gain, bool *proved) {
    size_t added = 0;
    skip_quiet_roots(lp);
    TRY(price(context, lp, &(Pricing){.effort = LIGHT_EFFORT, .skip = lp->skip}, 0, &added));
    const double violation = sum_of(lp->violation, lp->graph->n);
    *proved = violation + lp->error < lp->tolerance && !should_stop(context);
    if (!*proved)
        return CCLP_OK;
    TRY(prove(context, lp, known_gain != EXACT_VALUE, violation + lp->error < 0.01, lp->exact_work));
    lp->tolerance = MAX(lp->tolerance / 2, 0.005);
    if (known_gain == EXACT_VALUE && lp->graph->n <= FINISHING_ROWS && !lp->simplex_failed) {
        lp->converged = false;
        lp->use_simplex = true;
        centre_box(lp);
    }
    return CCLP_OK;
}

static Status run_rounds(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    const int64_t end = lp->work + work;
    bool proved = false;
    while (!lp->converged && lp->gain_limit >= (double)known_gain + 1 && !should_stop(context)) {
        if (lp->work >= end)
            return proved ? CCLP_OK : prove(context, lp, false, false, MIN(lp->exact_work, work / lp->graph->n * 4 + 1));
        solve_master(context, lp);
        proved = false;
        if (!should_stop(context))
            TRY((lp->use_simplex ? simplex_round : proximal_round)(context, lp, known_gain, &proved));
        if (getenv("DEBUG") && lp->round % (int)tune("DEBUG", 1) == 0 && lp->graph->n > 30) fprintf(stderr, "%.2f r%u n %d dual %.3f err %.3f viol %.3f cols %zu found %zu work %ld\n", elapsed_seconds(context), lp->round, lp->graph->n, lp->graph->singleton_cost - sum_of(lp->master.dual, lp->graph->n), lp->error, sum_of(lp->violation, lp->graph->n), lp->pool.columns.size, lp->found.sets.size, lp->work);
    }
    return CCLP_OK;
}

Status lp_improve(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    const Status status = run_rounds(context, lp, work, known_gain);
    simplex_close(&lp->simplex);
    return status;
}

Status lp_solution(Context *context, Lp *lp, int64_t work, SetList *z) {
    const SetList *sets = &lp->pool.sets;
    const int32_t n = lp->graph->n;
    sets_clear(&lp->found);
    FOR_SETS(set, sets) {
        if (set->weight > (lp->use_simplex ? 1e-9 : 1e-4))
            TRY(check_memory(context, sets_add(&lp->found, set_members(sets, set), set->count, set->weight)));
    }
    make_feasible(&lp->found, n, lp->master.load);
    if (!lp->use_simplex && !lp->simplex_failed)
        TRY(check_memory(context, reoptimise_regions(context, lp->graph, &lp->found, work)));
    sets_clear(z);
    FOR_SETS(set, &lp->found) {
        /* Clears the solver's noise from weights such as 1/2 and 1/3. */
        const double neat = round(set->weight * 720720) / 720720;
        const double weight = fabs(neat - set->weight) < 1e-9 ? neat : set->weight;
        if (weight > 0)
            TRY(check_memory(context, sets_add(z, set_members(&lp->found, set), set->count, weight)));
    }
    make_feasible(z, n, lp->master.load);
    return CCLP_OK;
}

void lp_free(Lp *lp) {
    simplex_close(&lp->simplex);
    pool_free(&lp->pool);
    sets_free(&lp->found);
    arena_free(&lp->arena);
    *lp = (Lp){0};
}
