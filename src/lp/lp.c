/* Starts the LP, and reads its solution. */
#include "lp/lp.h"

#include "base/partition.h"

#include <math.h>
#include <string.h>

enum {
    CUTS_PER_VERTEX = 8,
    SIMPLEX_ROWS = 700,        /* above this, the proximal master is the quicker */
    SMALL_SETS_ROWS = 20000,   /* the same for small sets, where fine weights need exact duals */
    FIRST_EXACT_WORK = 100000, /* for each root; it grows while any is left unfinished */
    FIRST_ELLIPSOID_WORK = 50000000 /* for each task, which is enough for 60 vertices */
};
static const double PROXIMAL_STEP = 1; /* in typical weights; 0.3 and 3 do about as well */

Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels) {
    sets_clear(&lp->found);
    return check_memory(context, sets_add_clustering(&lp->found, labels, lp->graph->n) &&
                                     pool_add(&lp->pool, lp->graph, &lp->found));
}

static Status allocate(Context *context, Lp *lp, const Graph *graph, bool has_cuts) {
    const int32_t n = graph->n, rows = n + has_cuts * (CUTS_PER_VERTEX * n);
    *lp = (Lp){graph,
               .master.step = PROXIMAL_STEP * graph->typical_weight,
               .use_simplex =
                   n <= (graph->is_weighted && graph->max_size ? SMALL_SETS_ROWS : SIMPLEX_ROWS),
               .most_cuts = rows - n,
               .violation_found = INFINITY,
               .sum_before_cuts = INFINITY,
               .rival_upper_bound = INFINITY,
               .estimate = INFINITY,
               .ellipsoid_work = FIRST_ELLIPSOID_WORK,
               .proof = proof_new(n),
               .unfinished = n / 4,
               .exact_work = FIRST_EXACT_WORK,
               .tolerance = 0.5 * graph->typical_weight};
    double **arrays[] = {&lp->master.dual,     &lp->master.level, &lp->load,
                         &lp->floor,           &lp->trial_dual,   &lp->violation,
                         &lp->dual_when_priced};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&lp->arena, double, rows);
    lp->backoffs = ARENA_NEW(&lp->arena, Backoff, n);
    lp->skip = ARENA_NEW(&lp->arena, bool, n);
    lp->is_unfinished = ARENA_NEW(&lp->arena, bool, n);
    lp->simplex = (Simplex){.rows = n, .row_is_basic = ARENA_NEW(&lp->arena, bool, rows)};
    TRY(check_memory(context, lp->proof && !lp->arena.failed));
    lp->proof->core = n;
    for (int32_t u = 0; u < n; u++) {
        lp->simplex.row_is_basic[u] = true;
        lp->upper_bound += lp->proof->dual[u] = (double)positive_weight(graph, u) / 2;
    }
    return CCLP_OK;
}

Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels) {
    TRY(allocate(context, lp, graph, false));
    TRY(lp_add_clustering(context, lp, labels));
    double *cluster_size = lp->load;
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
    make_feasible(&lp->pool.sets, lp->graph->n, lp->load);
    return CCLP_OK;
}

/* A cut that has two members in one vertex is left behind. */
static bool inherit_cuts(Lp *lp, const Lp *parent, const int32_t *map) {
    const SetList *cuts = &parent->pool.cuts.list;
    SetList *own = &lp->pool.cuts.list;
    sets_clear(&lp->found);
    if (!sets_append(&lp->found, cuts, map))
        return false;
    for (size_t j = 0; j < cuts->sets.size && cut_count(&lp->pool.cuts) < lp->most_cuts; j++) {
        const Set *cut = &lp->found.sets.data[j];
        const int32_t *members = set_members(&lp->found, cut);
        int32_t distinct = 1;
        while (distinct < cut->count && members[distinct - 1] < members[distinct])
            distinct++;
        if (distinct < cut->count)
            continue;
        lp->master.dual[row_count(lp)] = parent->master.dual[parent->graph->n + j];
        lp->simplex.row_is_basic[row_count(lp)] = true;
        if (!sets_add(own, members, cut->count, 0))
            return false;
    }
    return cuts_index(&lp->pool.cuts, lp->graph->n);
}

Status lp_start_child(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                      const int32_t *map, bool has_cuts) {
    TRY(allocate(context, lp, graph, has_cuts));
    TRY(lp_warm_start(context, lp, &parent->pool.sets, parent->master.dual, parent->graph->n, map));
    TRY(check_memory(context, inherit_cuts(lp, parent, map)));
    lp->use_simplex &= parent->use_simplex;
    lp->ellipsoid_work = parent->ellipsoid_work;
    lp->use_ellipsoid = parent->use_ellipsoid && !has_cuts && graph->n >= MIN_ELLIPSOID;
    lp->exact_work = parent->exact_work;
    lp->unfinished = parent->unfinished;
    lp->pass_work = parent->pass_work;
    return CCLP_OK;
}

/* A column that loses members stays as the rest of them, which keeps their loads. */
static bool inherit_columns(Lp *lp, const Lp *parent, const int32_t *map, int32_t *members) {
    const SetList *sets = &parent->pool.sets;
    for (size_t j = 0; j < sets->sets.size; j++) {
        const Set *set = &sets->sets.data[j];
        int32_t count = 0;
        for (int32_t i = 0; i < set->count; i++)
            if (map[set_members(sets, set)[i]] >= 0)
                members[count++] = map[set_members(sets, set)[i]];
        if (count < 2 || pool_has(&lp->pool, members, count))
            continue;
        const Column *old = &parent->pool.columns.data[j];
        const bool is_whole = count == set->count;
        const double gain = is_whole ? old->gain : (double)set_gain(lp->graph, members, count);
        if (gain <= 0)
            continue;
        if (!pool_add_column(&lp->pool, members, count, gain))
            return false;
        const size_t added = lp->pool.columns.size - 1;
        lp->pool.sets.sets.data[added].weight = set->weight;
        if (is_whole)
            lp->pool.columns.data[added].backoff = old->backoff;
    }
    return true;
}

Status lp_start_remainder(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                          const int32_t *map) {
    TRY(allocate(context, lp, graph, false));
    lp->round = parent->round;
    for (int32_t u = 0; u < parent->graph->n; u++) {
        if (map[u] < 0)
            continue;
        lp->master.dual[map[u]] = parent->master.dual[u];
        lp->backoffs[map[u]] = parent->backoffs[u];
        lp->dual_when_priced[map[u]] = parent->dual_when_priced[u];
    }
    int32_t *members = ARENA_NEW(&lp->arena, int32_t, graph->n);
    return check_memory(context, members && inherit_columns(lp, parent, map, members));
}

Status lp_solution(Context *context, Lp *lp, SetList *z) {
    const SetList *sets = &lp->pool.sets;
    const int32_t n = lp->graph->n;
    sets_clear(&lp->found);
    FOR_SETS (set, sets) {
        if (set->weight > (lp->has_basis ? 1e-9 : 1e-6))
            TRY(check_memory(
                context, sets_add(&lp->found, set_members(sets, set), set->count, set->weight)));
    }
    make_feasible(&lp->found, n, lp->load);
    sets_clear(z);
    FOR_SETS (set, &lp->found) {
        /* Clears the solver's noise from weights such as 1/2 and 1/3. */
        const double neat = round(set->weight * 720720) / 720720;
        const double weight = fabs(neat - set->weight) < 1e-9 ? neat : set->weight;
        if (weight > 0)
            TRY(check_memory(context,
                             sets_add(z, set_members(&lp->found, set), set->count, weight)));
    }
    make_feasible(z, n, lp->load);
    return CCLP_OK;
}

Status lp_keep_solution(Context *context, Lp *lp) {
    SetList z = {0};
    const Status status = lp_solution(context, lp, &z);
    const double gain = status == CCLP_OK ? fractional_gain(lp->graph, &z) : 0;
    /* GLPK's solution wins a tie, since it is a vertex of the polytope. */
    if (gain > lp->solution_gain - 1e-7) {
        sets_free(&lp->solution);
        lp->solution = z;
        lp->solution_gain = gain;
    } else {
        sets_free(&z);
    }
    return status;
}

void lp_free(Lp *lp) {
    simplex_close(&lp->simplex);
    proof_free(lp->proof);
    pool_free(&lp->pool);
    sets_free(&lp->found);
    sets_free(&lp->solution);
    arena_free(&lp->arena);
    *lp = (Lp){0};
}
