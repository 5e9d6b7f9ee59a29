/* The LP's state, and how its work is shared between columns and stars. */
#include "lp/lp.h"

#include "base/partition.h"
#include "lp/columns.h"
#include "lp/neighbourhood.h"
#include "lp/regions.h"

#include <math.h>
#include <string.h>

enum {
    SIMPLEX_ROWS = 700,        /* above this, the proximal master is the quicker */
    FIRST_EXACT_WORK = 100000, /* for each root; it grows while any is left unfinished */
    DENSE_DEGREE = 16,         /* from this mean degree on, stars beat exact pricing */
    /* Either of these shows that exact pricing will not finish: */
    MANY_UNFINISHED = 200,
    HOPELESS_EXACT_WORK = 20000000
};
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
               .core = n,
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

static Status start_stars(Context *context, Lp *lp, int32_t core) {
    const int32_t n = lp->graph->n;
    Arena arena = {0};
    int32_t *vertices = ARENA_NEW(&arena, int32_t, n), *local = ARENA_NEW(&arena, int32_t, n);
    for (int32_t u = 0; !arena.failed && u < n; u++) {
        vertices[u] = u;
        local[u] = -1;
    }
    const bool induced =
        !arena.failed && graph_induce(&lp->core_graph, lp->graph, vertices + core, n - core, local);
    arena_free(&arena);
    TRY(check_memory(context, induced));
    lp->core = core;
    return star_lp_start(context, &lp->stars, &lp->core_graph, lp->labels + core);
}

Status lp_start_child(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                      const int32_t *map) {
    TRY(allocate(context, lp, graph));
    TRY(lp_warm_start(context, lp, &parent->pool.sets, parent->master.dual, parent->graph->n, map));
    lp->use_simplex &= parent->use_simplex;
    lp->pricing_suffices = parent->converged;
    lp->exact_work = parent->exact_work;
    lp->unfinished = parent->unfinished;
    for (int32_t u = 0; u < parent->graph->n; u++) {
        lp->labels[map[u]] = map[parent->labels[u]];
        lp->dual_when_priced[map[u]] = parent->dual_when_priced[u];
    }
    if (parent->core > 0 || parent->converged)
        return CCLP_OK;
    TRY(start_stars(context, lp, 0));
    return star_lp_inherit(context, &lp->stars, &parent->stars, map);
}

/* The first vertex of the core that the graph needs, or n if exact pricing will do. */
static int32_t choose_core(const Lp *lp, Bounds bounds) {
    const int32_t n = lp->graph->n;
    if (bounds == BOUNDS_STARS && n <= MAX_STAR_VERTICES)
        return 0;
    if (bounds == BOUNDS_PRICING || lp->slices == 0)
        return n;
    if (lp->graph->is_weighted)
        return n <= MAX_STAR_VERTICES && (lp->unfinished || !lp->pricing_suffices) ? 0 : n;
    const bool is_stuck =
        lp->slices > 1 && (lp->unfinished > MANY_UNFINISHED ||
                           (lp->unfinished && lp->exact_work > HOPELESS_EXACT_WORK));
    if (n <= MAX_STAR_VERTICES)
        return is_stuck || (!lp->pricing_suffices &&
                            arc_count(lp->graph) >= MAX(DENSE_DEGREE, n / 100) * (int64_t)n)
                   ? 0
                   : n;
    /* The earliest few are the easiest, and more work will finish them. */
    int32_t core = 0;
    for (int32_t passed = 0; core < n && (passed += lp->is_unfinished[core]) <= lp->unfinished / 5;)
        core++;
    return is_stuck ? MAX(core, n - MAX_STAR_VERTICES) : n;
}

static Status improve_stars(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    StarLp *stars = &lp->stars;
    for (int32_t u = lp->core; lp->core > 0 && u < lp->graph->n; u++)
        stars->price[u - lp->core] =
            ceil(MAX(lp->master.dual[u], 0) * (1 << DUAL_BITS)) / (1 << DUAL_BITS);
    const double before = stars->limit, goal = lp->core
                                                   ? sum_of(stars->price, lp->core_graph.n) + 0.1
                                                   : (double)known_gain + 1;
    TRY(star_lp_improve(context, stars, work, goal));
    lp->stars_stalled =
        before - stars->limit < (stars->limit - goal + 0.5) / 4 && stars->round > 100;
    return lp->core ? CCLP_OK : offer_dual(context, lp, stars->dual, true);
}

Status lp_improve(Context *context, Lp *lp, int64_t work, int64_t known_gain) {
    const int32_t n = lp->graph->n,
                  core = lp->core < n ? n : choose_core(lp, (Bounds)context->options.bounds);
    if (core < n)
        TRY(start_stars(context, lp, core));
    if (lp->core < n) {
        const bool stars_lead = !lp->stars_stalled && known_gain != EXACT_VALUE;
        TRY(improve_stars(context, lp, stars_lead && lp->core == 0 ? 4 * work : work, known_gain));
        work /= stars_lead ? 2 : 1;
    }
    if (lp->core > 0 || context->options.bounds != BOUNDS_STARS || known_gain == EXACT_VALUE)
        TRY(generate_columns(context, lp, work, known_gain));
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
    graph_free(&lp->core_graph);
    proof_free(lp->proof);
    pool_free(&lp->pool);
    sets_free(&lp->found);
    arena_free(&lp->arena);
    *lp = (Lp){0};
}
