#include "bound/stars/stars.h"

#include "base/partition.h"
#include "bound/stars/dense_factor.h"
#include "bound/stars/export.h"
#include "bound/stars/refresh.h"
#include "bound/stars/semidefinite.h"
#include "bound/stars/separation.h"
#include "bound/stars/sweep.h"
#include "reduce/locality.h"

#include <math.h>
#include <string.h>

enum {
    ADVANCE_WORK = 10000, /* that any graph takes between two refreshes */
    SWEEPS_WITH_MATRIX = 2,
    OPENING_ITERATIONS = 5,
    DENSE_FILL = 256, /* the matrix of the dense form has at most this many entries for each arc */
    /* Each replica costs a copy of the targets and some overshoot, so they double as the graph
     * grows LANE_GROWTH times from this many arcs. */
    TWO_REPLICA_ARCS = 20000,
    REPLICA_GROWTH = 32,
    /* The pairs inside clusters may number this many, or this many for each arc. */
    FREE_PAIRS = 1 << 23,
    PAIRS_PER_ARC = 4
};
static const StarTuning
    DENSE = {.unit = 0.6, .seeds = 4, .sweeps = 2, .iterations = 6, .ageing_iterations = 33},
    SPARSE = {.unit = 0.42, .seeds = 2, .sweeps = 3, .iterations = 3, .ageing_iterations = 20};
/* The share of the way to y that the proximal centre moves in an iteration. A good clustering is
 * near the LP's optimum, so a slow centre does best. */
static const float PULL = 0.15F, PULL_WITH_MATRIX = 0.3F;
static const double FIRST_UNIT = 3.5, LAST_UNIT = 0.9,
                    SETTLING_ITERATIONS = 20; /* see set_unit() */
static const double WEAK_REPULSION = 0.5, LEAST_UNIT = 0.04;

bool stars_fit(const Graph *graph, const int32_t *labels, int32_t *scratch) {
    int32_t *size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    int64_t pairs = 0;
    for (int32_t u = 0; u < graph->n; u++)
        pairs += size[labels[u]]++;
    return pairs <= MAX(FREE_PAIRS, PAIRS_PER_ARC * arc_count(graph));
}

/* What an unlisted pair of vertices of the mean size weighs, in typical weights. */
static double repulsion_share(const Graph *graph) {
    double size = 0;
    for (int32_t u = 0; u < graph->n; u++)
        size += (double)graph->size[u] / graph->n;
    return (double)graph->repulsion * size * size / graph->typical_weight;
}

bool has_weak_repulsion(const Graph *graph) {
    return repulsion_share(graph) < WEAK_REPULSION;
}

static bool allocate(StarLp *lp, const Graph *graph) {
    const int32_t n = graph->n;
    const bool is_dense =
        n <= MAX_DENSE_VERTICES && (int64_t)n * n <= DENSE_FILL * arc_count(graph);
    *lp = (StarLp){
        .tuning = is_dense ? &DENSE : &SPARSE, .replicas = 1, .best_upper_bound = INFINITY};
    /* Multipliers are of the size of the weights that they use up, which may be the unlisted ones.
     */
    const bool is_weak = graph->repulsion && has_weak_repulsion(graph);
    lp->unit = lp->tuning->unit * graph->typical_weight *
               (is_weak ? MAX(repulsion_share(graph) / WEAK_REPULSION, LEAST_UNIT) : 1);
    lp->usual_unit = lp->unit;
    lp->cap =
        graph->repulsion && !is_weak ? (float)((double)graph->repulsion / lp->unit) : INFINITY;
    for (int64_t arcs = TWO_REPLICA_ARCS; arcs <= arc_count(graph) && lp->replicas < MAX_REPLICAS;
         arcs *= REPLICA_GROWTH)
        lp->replicas *= 2;
    if (is_dense)
        lp->dense = ARENA_NEW(&lp->arena, int16_t, n * dense_stride(n));
    lp->place = ARENA_NEW(&lp->arena, int32_t, n);
    lp->vertex = ARENA_NEW(&lp->arena, int32_t, n);
    lp->stars = ARENA_NEW(&lp->arena, StarBlock, n);
    lp->centre_work = ARENA_NEW(&lp->arena, int64_t, 2 * (size_t)n);
    lp->dual = ARENA_NEW(&lp->arena, double, n);
    if (lp->arena.failed || !order_for_locality(graph, lp->place) ||
        !graph_contract(&lp->graph, graph, lp->place, n))
        return false;
    for (int32_t u = 0; u < n; u++) {
        lp->vertex[lp->place[u]] = u;
        lp->centre_work[u] = lp->centre_work[n + u] = 1 + degree(&lp->graph, u);
    }
    return true;
}

static bool hold_clusters(StarLp *lp, const int32_t *labels, Arena *arena) {
    const int32_t n = lp->graph.n;
    NewRow *rows = ARENA_NEW(arena, NewRow, n);
    NewPair *members = ARENA_NEW(arena, NewPair, n);
    int32_t *own = ARENA_NEW(arena, int32_t, n);
    if (arena->failed)
        return false;
    for (int32_t u = 0; u < n; u++)
        own[u] = labels[lp->vertex[u]];
    const Groups clusters = group_by_label(arena, own, n, n);
    /* A vertex's row is the rest of its cluster's list. */
    for (int32_t i = 0; !arena->failed && i < n; i++) {
        const int32_t u = clusters.items[i];
        members[i] = (NewPair){u, 1, 1};
        rows[u] = (NewRow){members + i + 1, clusters.start[own[u] + 1] - i - 1};
    }
    return !arena->failed && pair_table_build(&lp->pairs, rows, n, 1);
}

static bool hold_pairs(StarLp *lp, const SetList *pairs, const int32_t *place, Arena *arena) {
    const int32_t n = lp->graph.n, count = (int32_t)pairs->sets.size;
    int32_t *later = ARENA_NEW(arena, int32_t, count), *earlier = ARENA_NEW(arena, int32_t, count);
    NewRow *rows = ARENA_NEW(arena, NewRow, n);
    NewPair *room = ARENA_NEW(arena, NewPair, count);
    for (int32_t i = 0; !arena->failed && i < count; i++) {
        const int32_t *ends = set_members(pairs, &pairs->sets.data[i]), a = place[ends[0]],
                      b = place[ends[1]];
        earlier[i] = MIN(a, b);
        later[i] = earlier[i] < 0 || a == b ? -1 : MAX(a, b);
        if (later[i] >= 0)
            rows[earlier[i]].count++;
    }
    const Groups by_later = arena->failed ? (Groups){0} : group_by_label(arena, later, count, n);
    if (arena->failed)
        return false;
    for (int32_t u = 0; u < n; u++) {
        rows[u].pairs = room;
        room += rows[u].count;
        rows[u].count = 0;
    }
    /* In this order the rows ascend, and pairs that have been merged into one are neighbours. */
    for (int32_t at = 0; at < by_later.start[n]; at++) {
        const int32_t i = by_later.items[at];
        NewRow *row = &rows[earlier[i]];
        const float y = clip((float)pairs->sets.data[i].weight);
        if (row->count == 0 || row->pairs[row->count - 1].to != later[i])
            row->pairs[row->count++] = (NewPair){later[i], y, y};
    }
    return pair_table_build(&lp->pairs, rows, n, 1);
}

/* Skips a star that has lost a vertex, or has two in one. The refresh lists its pairs. */
static bool take_star(StarLp *lp, const int32_t *members, int32_t count, double weight,
                      const int32_t *place) {
    int32_t leaves[MAX_LEAVES + 1], leaf_count = 0, centre = -1;
    for (int32_t i = 0; i < count && count <= MAX_LEAVES + 1; i++)
        *(is_centre(members[i]) ? &centre : &leaves[leaf_count++]) = place[members[i] >> 1];
    sort_integers(leaves, (size_t)leaf_count);
    bool is_whole = centre >= 0 && leaf_count >= 2 && leaf_count + 1 == count;
    for (int32_t i = 0; i < leaf_count; i++)
        is_whole &= leaves[i] > (i ? leaves[i - 1] : -1) && leaves[i] != centre;
    if (!is_whole)
        return true;
    StarBlock *block = &lp->stars[centre];
    if (!VECTOR_RESERVE(*block, block->size + STAR_HEAD + (size_t)leaf_count))
        return false;
    Star *star = (Star *)(block->data + block->size);
    *star = (Star){.weight = (float)(weight / lp->unit), .leaves = (int16_t)leaf_count};
    memcpy(star->items, leaves, (size_t)leaf_count * sizeof *leaves);
    block->size += star_length(star);
    return true;
}

/* Sets `dual` and `upper_bound`, and keeps them if they are the best so far. */
static bool refresh_and_keep(Context *context, StarLp *lp) {
    lp->upper_bound = INFINITY;
    if (!refresh_stars(context, lp))
        return false;
    if (lp->upper_bound >= lp->best_upper_bound)
        return true;
    lp->best_upper_bound = INFINITY; /* the old proof is gone even if the new one finds no room */
    if (!lp->proof)
        lp->proof = proof_new(lp->graph.n);
    const bool wants_terms = context->keeps.proofs;
    lp->has_best_terms = wants_terms && lp->proof && export_proof(lp, lp->proof);
    if (!lp->proof || lp->has_best_terms != wants_terms)
        return false;
    assert(lp->upper_bound >= 0); /* the singletons gain that much */
    memcpy(lp->proof->dual, lp->dual, (size_t)lp->graph.n * sizeof *lp->dual);
    lp->best_upper_bound = lp->upper_bound;
    return true;
}

static Status finish_start(Context *context, StarLp *lp, bool allocated, Arena *arena,
                           Phase outer) {
    arena_free(arena);
    allocated = allocated && refresh_and_keep(context, lp);
    (void)enter_phase(context, outer);
    return check_memory(context, allocated);
}

Status star_lp_start(Context *context, StarLp *lp, const Graph *graph, const int32_t *labels) {
    const Phase outer = enter_phase(context, PHASE_STARS);
    Arena arena = {0};
    return finish_start(context, lp, allocate(lp, graph) && hold_clusters(lp, labels, &arena),
                        &arena, outer);
}

Status star_lp_resume(Context *context, StarLp *lp, const Graph *graph,
                      const StarSnapshot *snapshot, const int32_t *map, int32_t saved_vertices) {
    const Phase outer = enter_phase(context, PHASE_STARS);
    Arena arena = {0};
    int32_t *place = ARENA_NEW(&arena, int32_t, saved_vertices);
    bool allocated = allocate(lp, graph) && place;
    for (int32_t u = 0; allocated && u < saved_vertices; u++)
        place[u] = map[u] < 0 ? -1 : lp->place[map[u]];
    allocated = allocated && hold_pairs(lp, &snapshot->pairs, place, &arena) &&
                semidefinite_resume(lp, &snapshot->factor, place, snapshot->units);
    FOR_SETS (star, &snapshot->stars) {
        allocated =
            allocated && take_star(lp, set_members(&snapshot->stars, star), star->count,
                                   MIN(star->weight * snapshot->units, MAX_TOTAL_LIFT), place);
    }
    lp->iteration = lp->first_iteration = snapshot->iteration;
    return finish_start(context, lp, allocated, &arena, outer);
}

Status star_lp_add_matrix(Context *context, StarLp *lp) {
    const Phase outer = enter_phase(context, PHASE_STARS);
    return finish_start(context, lp, semidefinite_start(lp, (uint64_t)context->options.seed),
                        &(Arena){0}, outer);
}

static Status step_on_factor(Context *context, Backend *backend, StarLp *lp) {
    if (backend && is_factor_dense(lp))
        return step_on_dense_factor(context, backend, lp);
    lp->psd.upload = 0;
    return check_memory(context, step_on_sparse_factor(context, lp));
}

static Status run_iteration(Context *context, Backend *backend, StarLp *lp,
                            const Replicas *replicas) {
    const float pull = lp->psd.count ? PULL_WITH_MATRIX : PULL;
    if (lp->psd.count) {
        TRY(step_on_factor(context, backend, lp));
        replicas_reload(lp, replicas);
    }
    const int sweeps = lp->psd.count ? SWEEPS_WITH_MATRIX : lp->tuning->sweeps;
    for (int sweep = 0; sweep < sweeps; sweep++)
        TRY(check_memory(context, sweep_stars(context, lp, replicas, sweep == 0,
                                              sweep + 1 == sweeps ? pull : 0)));
    lp->iteration++;
    return CCLP_OK;
}

/* Long steps cover the first distance quickly, and short ones leave a smaller error. They wait for
 * the first stars, since a clustering that is near the optimum leaves no distance to cover. */
static void set_unit(StarLp *lp) {
    if (lp->iteration < OPENING_ITERATIONS)
        return;
    const double age = lp->iteration / SETTLING_ITERATIONS,
                 unit = lp->usual_unit * (LAST_UNIT + (FIRST_UNIT - LAST_UNIT) / (1 + age * age));
    const float ratio = (float)(lp->unit / unit), root = sqrtf(ratio);
    for (int32_t u = 0; u < lp->graph.n; u++)
        FOR_STARS (star, &lp->stars[u]) {
            star->weight *= ratio;
        }
    for (int64_t i = 0; i < (int64_t)lp->psd.count * lp->psd.rank; i++)
        lp->psd.factor[i] *= root;
    lp->psd.upload = 0;
    lp->cap *= ratio;
    lp->unit = unit;
}

static Status advance(Context *context, Backend *backend, StarLp *lp) {
    /* Early on, the pairs to hold change quickly. */
    const uint32_t iterations = MIN(1 + lp->iteration / 2, lp->tuning->iterations);
    Replicas replicas;
    Status status = check_memory(context, replicas_start(lp, &replicas));
    for (uint32_t iteration = 0;
         status == CCLP_OK && iteration < iterations && !should_stop(context); iteration++)
        status = run_iteration(context, backend, lp, &replicas);
    arena_free(&replicas.arena);
    TRY(status);
    set_unit(lp);
    return check_memory(context, should_stop(context) || refresh_and_keep(context, lp));
}

Status star_lp_improve(Context *context, Backend *backend, StarLp *lp, int64_t work, double goal) {
    IN_PHASE(context, PHASE_STARS);
    Status status = CCLP_OK;
    for (const int64_t end = lp->work + work; status == CCLP_OK && lp->work < end &&
                                              lp->best_upper_bound >= goal &&
                                              !should_stop(context);) {
        status = advance(context, backend, lp);
        lp->work += ADVANCE_WORK;
    }
    return status;
}

Status star_lp_start_child(Context *context, StarLp *lp, const Graph *graph, const StarLp *parent,
                           const int32_t *map) {
    StarSnapshot snapshot;
    const Status status = export_snapshot(parent, false, &snapshot)
                              ? star_lp_resume(context, lp, graph, &snapshot, map, parent->graph.n)
                              : out_of_memory(context);
    snapshot_free(&snapshot);
    return status;
}

void star_lp_free(StarLp *lp) {
    proof_free(lp->proof);
    for (int32_t u = 0; lp->stars && u < lp->graph.n; u++)
        VECTOR_FREE(lp->stars[u]);
    arena_free(&lp->psd.arena);
    graph_free(&lp->graph);
    arena_free(&lp->pairs.arena);
    arena_free(&lp->arena);
    *lp = (StarLp){0};
}
