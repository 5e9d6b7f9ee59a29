/* The LP's state, and how its work is shared between columns and stars. */
#include "lp/lp.h"

#include "base/partition.h"
#include "bound/stars/export.h"
#include "lp/columns.h"
#include "lp/neighbourhood.h"
#include "lp/regions.h"

#include <math.h>
#include <string.h>

enum {
    SIMPLEX_ROWS = 700,        /* above this, the proximal master is the quicker */
    FIRST_EXACT_WORK = 100000, /* for each root; it grows while any is left unfinished */
    /* Stars beat exact pricing from a mean degree of n / 100, within these limits: */
    DENSE_DEGREE = 16,
    ALWAYS_DENSE_DEGREE = 24,
    /* Where unlisted pairs weigh little, the stars come to hold nearly all pairs. */
    MAX_UNREPELLED_VERTICES = 2048,
    MAX_MATRIX_VERTICES = 2000,
    MIN_ELLIPSOID = 8,
    MAX_AUTO_ELLIPSOID = 90,   /* vertices; beyond, one pass takes minutes */
    ELLIPSOID_WORK = 50000000, /* for each task at first, which is enough for 60 vertices */
    FEW_ROUNDS = 100,          /* of the stars; their limit falls unevenly before that */
    STAR_SHARES = 2,           /* a step of theirs is the cheaper */
    MAX_HALVINGS = 5,
    DENSE_HALVINGS = 2,   /* of the columns' first share */
    STALLED_HALVINGS = 1, /* of the share of stars that lead but have stalled */
    /* Either of these shows that exact pricing will not finish: */
    MANY_UNFINISHED = 200,
    HOPELESS_EXACT_WORK = 20000000
};
static const double SLOWED_SHARE = 1.5, STALLED_SHARE = 0.25;
static const double PROXIMAL_STEP = 0.3; /* in typical weights; longer steps make the duals swing */

Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels) {
    memcpy(lp->labels, labels, (size_t)lp->graph->n * sizeof *labels);
    sets_clear(&lp->found);
    return check_memory(context, sets_add_clustering(&lp->found, labels, lp->graph->n) &&
                                     pool_add(&lp->pool, lp->graph, &lp->found));
}

static Status allocate(Context *context, Lp *lp, const Graph *graph) {
    const int32_t n = graph->n;
    *lp = (Lp){graph,
               .master.step = PROXIMAL_STEP * graph->typical_weight,
               .use_simplex = n <= SIMPLEX_ROWS,
               .star_limit = INFINITY,
               .pricing_limit = INFINITY,
               .star_mark.limit = INFINITY,
               .proof = proof_new(n),
               .unfinished = n / 4,
               .exact_work = FIRST_EXACT_WORK,
               .tolerance = 0.5 * graph->typical_weight};
    double **arrays[] = {&lp->master.dual, &lp->master.slack, &lp->master.load,     &lp->floor,
                         &lp->trial_dual,  &lp->violation,    &lp->dual_when_priced};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&lp->arena, double, n);
    lp->skip = ARENA_NEW(&lp->arena, bool, n);
    lp->is_unfinished = ARENA_NEW(&lp->arena, bool, n);
    lp->scratch = ARENA_NEW(&lp->arena, int32_t, n);
    lp->labels = ARENA_NEW(&lp->arena, int32_t, n);
    lp->simplex = (Simplex){.rows = n, .row_is_basic = ARENA_NEW(&lp->arena, bool, n)};
    TRY(check_memory(context, lp->proof && !lp->arena.failed));
    for (int32_t u = 0; u < n; u++) {
        lp->simplex.row_is_basic[u] = true;
        lp->dual_when_priced[u] = INFINITY;
        lp->gain_limit += lp->proof->dual[u] = (double)positive_weight(graph, u) / 2;
    }
    return CCLP_OK;
}

static void fill_slack(Lp *lp) {
    make_feasible(&lp->pool.sets, lp->graph->n, lp->master.load);
    for (int32_t u = 0; u < lp->graph->n; u++)
        lp->master.slack[u] = MAX(1 - lp->master.load[u], 0);
    centre_box(lp);
}

Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels) {
    TRY(allocate(context, lp, graph));
    TRY(lp_add_clustering(context, lp, labels));
    double *cluster_size = lp->master.load;
    for (int32_t u = 0; u < graph->n; u++)
        cluster_size[labels[u]] += graph->size[u];
    /* Half of a vertex's weight into its own cluster is close to an optimal dual. */
    for (int32_t u = 0; u < graph->n; u++) {
        double inside =
            -(double)graph->repulsion * graph->size[u] * (cluster_size[labels[u]] - graph->size[u]);
        FOR_ARCS (arc, graph, u) {
            inside += labels[arc->to] == labels[u] ? arc->lift : 0;
        }
        lp->master.dual[u] = MAX(inside / 2, 0);
    }
    FOR_SETS (set, &lp->pool.sets) {
        set->weight = 1;
    }
    fill_slack(lp);
    return CCLP_OK;
}

Status lp_warm_start(Context *context, Lp *lp, const SetList *columns, const double *dual,
                     int32_t n, const int32_t *map) {
    memset(lp->master.dual, 0, (size_t)lp->graph->n * sizeof(double));
    for (int32_t u = 0; u < n; u++)
        if (map[u] >= 0)
            lp->master.dual[map[u]] += dual[u];
    FOR_SETS (set, &lp->pool.sets) {
        set->weight = 0;
    }
    sets_clear(&lp->found);
    TRY(check_memory(context, sets_append_merged(&lp->found, columns, map) &&
                                  pool_add_weighted(&lp->pool, lp->graph, &lp->found)));
    fill_slack(lp);
    return CCLP_OK;
}

static Status offer_stars(Context *context, Lp *lp) {
    return isinf(lp->stars.limit) ? CCLP_OK : offer_dual(context, lp, lp->stars.dual, true);
}

Status lp_resume_stars(Context *context, Lp *lp, const StarSnapshot *snapshot, const int32_t *map) {
    TRY(star_lp_resume(context, &lp->stars, lp->graph, snapshot, map));
    lp->has_stars = true;
    return offer_stars(context, lp);
}

Status lp_start_child(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                      const int32_t *map) {
    TRY(allocate(context, lp, graph));
    TRY(lp_warm_start(context, lp, &parent->pool.sets, parent->master.dual, parent->graph->n, map));
    lp->use_simplex &= parent->use_simplex;
    lp->pricing_suffices = parent->converged;
    lp->use_ellipsoid = parent->use_ellipsoid && graph->n >= MIN_ELLIPSOID;
    lp->exact_work = parent->exact_work;
    lp->unfinished = parent->unfinished;
    for (int32_t u = 0; u < parent->graph->n; u++) {
        lp->labels[map[u]] = map[parent->labels[u]];
        lp->dual_when_priced[map[u]] = parent->dual_when_priced[u];
    }
    if (!stars_hold_bound(parent))
        return CCLP_OK;
    StarSnapshot snapshot;
    const Status status = export_snapshot(&parent->stars, &snapshot)
                              ? lp_resume_stars(context, lp, &snapshot, map)
                              : out_of_memory(context);
    snapshot_free(&snapshot);
    lp->column_halvings = parent->column_halvings;
    TRY(status);
    return parent->stars.psd.backend && !should_stop(context)
               ? star_lp_inherit_matrix(context, &lp->stars, &parent->stars, map)
               : CCLP_OK;
}

static bool is_dense(const Graph *graph) {
    return arc_count(graph) >=
           MAX(DENSE_DEGREE, MIN(graph->n / 100, ALWAYS_DENSE_DEGREE)) * (int64_t)graph->n;
}

/* A small sparse graph is left to exact pricing, unless that gets stuck. */
static bool are_stars_due(const Lp *lp, Bounds bounds) {
    const Graph *graph = lp->graph;
    if (bounds != BOUNDS_AUTO)
        return bounds >= BOUNDS_STARS;
    if (graph->n > MAX_UNREPELLED_VERTICES && has_weak_repulsion(graph))
        return false;
    if (lp->use_ellipsoid && lp->pricing_suffices)
        return false;
    if (graph->n > SIMPLEX_ROWS)
        return !lp->pricing_suffices;
    if (graph->is_weighted)
        return lp->slices > 0 && (lp->unfinished || !lp->pricing_suffices);
    const bool is_stuck = lp->unfinished > MANY_UNFINISHED ||
                          (lp->unfinished && lp->exact_work > HOPELESS_EXACT_WORK);
    return (lp->slices > 1 && is_stuck) ||
           (lp->slices > 0 && !lp->pricing_suffices && is_dense(graph));
}

/* The SDP is far ahead of the stars where a dense graph has no structure. Where it has
 * some, the stars alone may close the gap, with far cheaper rounds. */
static bool is_matrix_due(const Lp *lp, Bounds bounds, int64_t known_gain) {
    const Graph *graph = lp->graph;
    if (!lp->has_stars || !lp->backend || lp->stars.psd.backend || graph->n > MAX_MATRIX_VERTICES)
        return false;
    return bounds == BOUNDS_SDP ||
           (bounds == BOUNDS_AUTO && is_dense(graph) &&
            frustration_of(graph, known_gain) >= (lp->stars_slowed ? FRUSTRATED : FORMLESS));
}

/* It takes over where a search by sums of positive weights has not finished. */
static bool is_ellipsoid_due(const Lp *lp, Bounds bounds, int64_t known_gain) {
    const Graph *graph = lp->graph;
    if (lp->use_ellipsoid || graph->n < MIN_ELLIPSOID || graph->n > MAX_ELLIPSOID)
        return false;
    return bounds == BOUNDS_ELLIPSOID ||
           (bounds == BOUNDS_AUTO && lp->unfinished && lp->slices > 1 &&
            graph->n <= MAX_AUTO_ELLIPSOID &&
            (graph->is_weighted || frustration_of(graph, known_gain) >= FRUSTRATED));
}

/* Compares what doubling the stars' work has closed of their gap with what is left. */
static void judge_stars(Lp *lp, double goal) {
    if (lp->stars.work < 2 * lp->star_mark.work)
        return;
    const double progress = lp->star_mark.limit - lp->star_limit;
    lp->stars_slowed = progress < SLOWED_SHARE * (lp->star_limit - goal + 0.5);
    lp->stars_stalled = progress < STALLED_SHARE * (lp->star_limit - goal + 0.5) &&
                        lp->stars.round > lp->stars.first_round + FEW_ROUNDS;
    lp->star_mark.work = lp->stars.work;
    lp->star_mark.limit = lp->star_limit;
}

static Status improve_stars(Context *context, Lp *lp, int64_t work, double goal) {
    for (const int64_t end = lp->stars.work + work;
         lp->stars.work < end && lp->gain_limit >= goal && !should_stop(context);) {
        TRY(star_lp_advance(context, &lp->stars));
        TRY(offer_stars(context, lp));
    }
    judge_stars(lp, goal);
    return CCLP_OK;
}

/* An exact pass over a large graph can take far more than a slice. Beside stars, that is paid back.
 */
static Status improve_columns(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    lp->column_allowance = (lp->has_stars ? MIN(lp->column_allowance, lp->work) : lp->work) + work;
    return lp->column_allowance > lp->work ? generate_columns(context, lp, work, known_gain)
                                           : CCLP_OK;
}

/* The method with the lower limit gets the work, and the other's share is halved for each slice
 * that it stays behind. Stars that have stalled give way, since columns can prove more in the end.
 */
static void share_work(Lp *lp) {
    const bool stars_lead = lp->star_limit < lp->pricing_limit;
    lp->column_halvings =
        stars_lead && !lp->stars_stalled ? MIN(lp->column_halvings + 1, MAX_HALVINGS) : 0;
    lp->star_halvings = !stars_lead         ? MIN(lp->star_halvings + 1, MAX_HALVINGS)
                        : lp->stars_stalled ? STALLED_HALVINGS
                                            : 0;
}

Status lp_improve(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    const Bounds bounds = (Bounds)context->options.bounds;
    if (!lp->has_stars && are_stars_due(lp, bounds) &&
        stars_fit(lp->graph, lp->labels, lp->scratch)) {
        TRY(star_lp_start(context, &lp->stars, lp->graph, lp->labels));
        lp->has_stars = true;
        lp->column_halvings = is_dense(lp->graph) ? DENSE_HALVINGS : 0;
    }
    if (is_ellipsoid_due(lp, bounds, known_gain)) {
        lp->use_ellipsoid = true;
        lp->exact_work = ELLIPSOID_WORK;
    }
    if (is_matrix_due(lp, bounds, known_gain) && !should_stop(context)) {
        TRY(star_lp_add_matrix(context, &lp->stars, lp->backend));
        lp->stars_stalled = false;
        lp->star_mark.limit = INFINITY;
    }
    if (lp->has_stars) {
        const double goal = known_gain == EXACT_VALUE ? fractional_gain(lp->graph, &lp->pool.sets)
                                                      : (double)known_gain + 1;
        TRY(improve_stars(context, lp, STAR_SHARES * work >> lp->star_halvings, goal));
    }
    if (!lp->has_stars || bounds < BOUNDS_STARS || known_gain == EXACT_VALUE)
        TRY(improve_columns(context, lp, work >> lp->column_halvings, known_gain));
    if (lp->has_stars && (lp->slices > 0 || is_dense(lp->graph)))
        share_work(lp);
    lp->slices++;
    return CCLP_OK;
}

Status lp_solution(Context *context, Lp *lp, int64_t work, SetList *z) {
    const SetList *sets = &lp->pool.sets;
    const int32_t n = lp->graph->n;
    sets_clear(&lp->found);
    FOR_SETS (set, sets) {
        if (set->weight > (lp->use_simplex ? 1e-9 : 1e-4))
            TRY(check_memory(
                context, sets_add(&lp->found, set_members(sets, set), set->count, set->weight)));
    }
    make_feasible(&lp->found, n, lp->master.load);
    if (!lp->use_simplex && !lp->simplex_failed && work > 0)
        TRY(check_memory(context, reoptimise_regions(context, lp->graph, &lp->found, work)));
    sets_clear(z);
    FOR_SETS (set, &lp->found) {
        /* Clears the solver's noise from weights such as 1/2 and 1/3. */
        const double neat = round(set->weight * 720720) / 720720;
        const double weight = fabs(neat - set->weight) < 1e-9 ? neat : set->weight;
        if (weight > 0)
            TRY(check_memory(context,
                             sets_add(z, set_members(&lp->found, set), set->count, weight)));
    }
    make_feasible(z, n, lp->master.load);
    return CCLP_OK;
}

void lp_free(Lp *lp) {
    simplex_close(&lp->simplex);
    star_lp_free(&lp->stars);
    proof_free(lp->proof);
    pool_free(&lp->pool);
    sets_free(&lp->found);
    arena_free(&lp->arena);
    *lp = (Lp){0};
}
