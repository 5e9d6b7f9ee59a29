#include "lp/dive.h"

#include "lp/lp.h"
#include "lp/primal.h"

static const double NEARLY_WHOLE = 0.99, LEAST_WEIGHT = 1e-3;
/* What a fractional set's weight is raised by, for its place in the order: at random up to the
 * former, and by the latter if it lies within a cluster of the guide. */
static const double NOISE = 0.1, GUIDE_BONUS = 0.2;

/* The LP of the vertices that have no cluster yet. */
typedef struct {
    Graph graph;
    Lp lp;
    int32_t *origin; /* each vertex's number in the graph of the dive */
} Remainder;

static void remainder_free(Remainder *remainder) {
    if (!remainder)
        return;
    lp_free(&remainder->lp);
    graph_free(&remainder->graph);
    free(remainder);
}

static bool is_within_cluster(const int32_t *labels, const int32_t *origin, const int32_t *members,
                              int32_t count) {
    for (int32_t i = 1; i < count; i++)
        if (labels[origin[members[i]]] != labels[origin[members[0]]])
            return false;
    return true;
}

/* Heaviest first. Returns how many there are, and counts the fractional ones. */
static int32_t rank_sets(const SetList *sets, const int32_t *origin, const int32_t *guide,
                         Random *random, Ranked *ranked, int32_t *fractional) {
    int32_t count = 0;
    for (size_t j = 0; j < sets->sets.size; j++)
        if (sets->sets.data[j].weight >= NEARLY_WHOLE)
            ranked[count++] = (Ranked){0, (int32_t)j};
    const int32_t whole = count;
    for (size_t j = 0; j < sets->sets.size; j++) {
        const Set *set = &sets->sets.data[j];
        if (set->weight < LEAST_WEIGHT || set->weight >= NEARLY_WHOLE)
            continue;
        double merit = set->weight + NOISE * random_unit(random);
        if (guide && is_within_cluster(guide, origin, set_members(sets, set), set->count))
            merit += GUIDE_BONUS;
        ranked[count++] = (Ranked){-merit, (int32_t)j};
    }
    *fractional = count - whole;
    sort_ranked(ranked + whole, (size_t)*fractional);
    return count;
}

/* Makes the set a cluster, unless one of its members has one. */
static bool fix_set(const SetList *sets, const Set *set, const int32_t *origin, bool *is_placed,
                    int32_t *labels) {
    const int32_t *members = set_members(sets, set);
    for (int32_t i = 0; i < set->count; i++)
        if (is_placed[members[i]])
            return false;
    for (int32_t i = 0; i < set->count; i++) {
        is_placed[members[i]] = true;
        labels[origin[members[i]]] = origin[members[0]];
    }
    return true;
}

/* Returns whether it has made any cluster. */
static bool fix_heaviest(const Lp *lp, const int32_t *origin, const Dive *dive, Random *random,
                         Ranked *ranked, bool *is_placed) {
    const SetList *sets = &lp->pool.sets;
    int32_t fractional = 0;
    const int32_t count = rank_sets(sets, origin, dive->guide, random, ranked, &fractional);
    int32_t wanted = 1 + (int32_t)(dive->share * fractional);
    for (int32_t i = 0; i < count && wanted > 0; i++) {
        const Set *set = &sets->sets.data[ranked[i].item];
        if (fix_set(sets, set, origin, is_placed, dive->labels) && set->weight < NEARLY_WHOLE)
            wanted--;
    }
    return count > 0;
}

static bool attracts_unplaced(const Graph *graph, int32_t u, const bool *is_placed) {
    FOR_ARCS (arc, graph, u) {
        if (!is_placed[arc->to] && arc_weight(graph, u, arc) > 0)
            return true;
    }
    return false;
}

/* Leaves `*remainder` NULL if no two vertices that are left attract each other. */
static Status take_remainder(Context *context, const Lp *lp, const int32_t *origin,
                             const bool *is_placed, Arena *arena, Remainder **remainder) {
    const Graph *graph = lp->graph;
    int32_t *left = ARENA_NEW(arena, int32_t, graph->n), *map = ARENA_NEW(arena, int32_t, graph->n);
    TRY(check_memory(context, !arena->failed));
    int32_t count = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        map[u] = -1;
        if (!is_placed[u] && attracts_unplaced(graph, u, is_placed))
            left[count++] = u;
    }
    if (count == 0)
        return CCLP_OK;
    Remainder *made = *remainder = calloc(1, sizeof *made);
    TRY(check_memory(context, made && graph_induce(&made->graph, graph, left, count, map) &&
                                  (made->origin = ARENA_NEW(&made->graph.arena, int32_t, count))));
    for (int32_t i = 0; i < count; i++) {
        map[left[i]] = i;
        made->origin[i] = origin[left[i]];
    }
    return lp_start_remainder(context, &made->lp, &made->graph, lp, map);
}

/* If the job must stop, all sets that fit become clusters at once. */
static Status go_deeper(Context *context, const Lp *lp, const int32_t *origin, Dive *dive,
                        Random *random, Remainder **deeper) {
    SCOPED(arena_free) Arena arena = {0};
    Ranked *ranked = ARENA_NEW(&arena, Ranked, lp->pool.columns.size);
    bool *is_placed = ARENA_NEW(&arena, bool, lp->graph->n);
    const bool is_last = should_stop(context);
    if (is_last)
        dive->share = 1;
    Status status = check_memory(context, !arena.failed);
    if (status == CCLP_OK && fix_heaviest(lp, origin, dive, random, ranked, is_placed) && !is_last)
        status = take_remainder(context, lp, origin, is_placed, &arena, deeper);
    dive->work += sweep_work(lp->graph) + 8 * (int64_t)lp->pool.sets.members.size;
    return status;
}

/* One round is enough. Solving each remainder well takes longer, and gives worse clusterings. */
static Status adjust_remainder(Context *context, Remainder *remainder, Dive *dive) {
    remainder->lp.salt = dive->salt;
    Pricers pricers = {0};
    const Status status = primal_round(context, &remainder->lp, &pricers);
    pricers_free(&pricers);
    dive->work += remainder->lp.work;
    return status;
}

Status dive_from(Context *context, const Lp *lp, Dive *dive) {
    int32_t *identity = calloc((size_t)lp->graph->n, sizeof *identity);
    TRY(check_memory(context, identity));
    IN_PHASE(context, PHASE_MASTER);
    fill_identity(identity, lp->graph->n);
    fill_identity(dive->labels, lp->graph->n);
    Random random = random_stream((uint64_t)context->options.seed ^ dive->salt, 0, UINT32_MAX - 2);
    Remainder *remainder = NULL;
    Status status = go_deeper(context, lp, identity, dive, &random, &remainder);
    while (status == CCLP_OK && remainder) {
        Remainder *deeper = NULL;
        status = adjust_remainder(context, remainder, dive);
        if (status == CCLP_OK)
            status = go_deeper(context, &remainder->lp, remainder->origin, dive, &random, &deeper);
        remainder_free(remainder);
        remainder = deeper;
    }
    remainder_free(remainder);
    free(identity);
    return status;
}
