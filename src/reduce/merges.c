#include "reduce/merges.h"

#include "base/partition.h"
#include "model/constraints.h"
#include "model/real_graph.h"
#include "model/weights.h"

#include <math.h>

/* A round is worth its pass if it removes one node in LEAST_YIELD. */
enum { MAX_ROUNDS = 40, LEAST_YIELD = 200 };
/* No sum of up to MAX_EDGES doubles errs by this share of their magnitudes. */
static const double SUM_ERROR = 1e-7;

typedef struct {
    RealGraph graph;
    double *error; /* the most that any sum over a node's pairs can be off by */
    int32_t *target, *group;
    int threads;
} Round;

static void find_dominant_pairs(const Round *round) {
    const RealGraph *graph = &round->graph;
    int32_t *component = round->group;
    fill_identity(component, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_REAL_ARCS (arc, graph, u) {
            if (arc->lift > -round->error[u])
                unite(component, u, arc->to);
        }
    (void)label_forest(component, graph->n);
    for (int32_t u = 0; u < graph->n; u++) {
        RealArc heaviest = {u, 0};
        double total = 0;
        FOR_REAL_ARCS (arc, graph, u) {
            total += component[arc->to] == component[u] ? fabs(arc->lift) : 0;
            if (arc->lift > heaviest.lift)
                heaviest = *arc;
        }
        round->target[u] = 2 * heaviest.lift >= total + 4 * round->error[u] ? heaviest.to : u;
    }
}

/* Records the round's targets and contracts them, unless that leaves more than `most` nodes. */
static bool apply_round(Round *round, int32_t vertices, int32_t most, Merges *merges) {
    const int32_t n = round->graph.n;
    fill_identity(round->group, n);
    for (int32_t u = 0; u < n; u++)
        unite(round->group, u, round->target[u]);
    const int32_t count = label_forest(round->group, n);
    if (count > most)
        return true;
    if (!VECTOR_RESERVE(merges->targets, merges->targets.size + (size_t)n) ||
        !VECTOR_PUSH(merges->counts, n))
        return false;
    for (int32_t u = 0; u < n; u++) {
        merges->targets.data[merges->targets.size++] = round->target[u];
        const double error = round->error[u];
        round->error[u] = 0;
        round->error[round->group[u]] += error;
    }
    for (int32_t u = 0; u < vertices; u++)
        merges->node[u] = round->group[merges->node[u]];
    RealGraph coarse;
    const bool allocated =
        real_contract(&coarse, &round->graph, round->group, count, round->threads);
    arena_free(&round->graph.arena);
    round->graph = coarse;
    return allocated;
}

static bool run_rounds(Context *context, const Instance *instance, Round *round, Merges *merges) {
    const int32_t n = instance->graph.n;
    const Weights *weights = &instance->weights;
    for (int32_t u = 0; weights->are_rounded && u < n; u++)
        FOR_REAL_ARCS (arc, &round->graph, u) {
            round->error[u] += SUM_ERROR * fabs(arc->lift);
        }
    if (weights->hard > 0) {
        span_must_links(instance, 0, round->target, round->group);
        if (!apply_round(round, n, n - 1, merges))
            return false;
    }
    for (int32_t before = INT32_MAX; weights->missing == 0 && !has_quotas(&instance->graph) &&
                                     round->graph.n < before && merges->counts.size < MAX_ROUNDS &&
                                     !should_stop(context);) {
        before = round->graph.n;
        find_dominant_pairs(round);
        if (!apply_round(round, n, before - 1 - before / LEAST_YIELD, merges))
            return false;
    }
    return true;
}

/* Adds up the pairs of two nodes in doubles while that is exact, and calls for an exact sum where
 * it is not. */
static bool plan_sums(const Instance *instance, const int32_t *node, Instance *merged) {
    const Graph *graph = &instance->graph;
    Weights *weights = &merged->weights;
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const int32_t a = node[u], b = node[arc->to];
            if (a >= b)
                continue;
            const ptrdiff_t at = find_arc(&merged->graph, a, b) - merged->graph.arcs;
            const double sum = weights->listed[at],
                         weight = true_weight(graph, &instance->weights, arc);
            const bool holds_unlisted =
                           weights->missing != 0 && pair_size(&merged->graph, a, b) > 1,
                       is_inexact = is_joined(graph, &instance->weights, arc) ||
                                    (sum != 0 && !are_short_decimals(sum, weight));
            if ((holds_unlisted || is_inexact) && !weights->joined_at[at])
                weights->joined_at[at] = (int32_t)++weights->joined_count;
            weights->listed[at] = sum != 0 ? add_decimals(sum, weight) : weight;
        }
    weights->joined = calloc(weights->joined_count + 1, sizeof *weights->joined);
    if (!weights->joined)
        weights->joined_count = 0;
    for (size_t i = 0; i < weights->joined_count; i++)
        mpq_init(weights->joined[i].exact);
    return weights->joined;
}

/* Each listed pair takes the place of an unlisted one. */
static void add_weights(Context *context, const Instance *instance, const int32_t *node,
                        Instance *merged) {
    const Graph *graph = &instance->graph, *nodes = &merged->graph;
    Weights *weights = &merged->weights;
    mpq_t term, missing;
    mpq_inits(term, missing, NULL);
    set_decimal(missing, weights->missing);
    for (int32_t u = 0; weights->joined_count && u < graph->n && !stops_at(context, u); u++)
        FOR_ARCS (arc, graph, u) {
            if (node[u] >= node[arc->to])
                continue;
            const ptrdiff_t at = find_arc(nodes, node[u], node[arc->to]) - nodes->arcs;
            if (!weights->joined_at[at])
                continue;
            mpq_ptr sum = weights->joined[weights->joined_at[at] - 1].exact;
            exact_weight(graph, &instance->weights, arc, term);
            mpq_sub(term, term, missing);
            mpq_add(sum, sum, term);
        }
    for (int32_t a = 0; a < nodes->n && !stops_at(context, a); a++)
        FOR_ARCS (arc, nodes, a) {
            const ptrdiff_t at = arc - nodes->arcs;
            if (arc->to < a) {
                const ptrdiff_t back = find_arc(nodes, arc->to, a) - nodes->arcs;
                weights->listed[at] = weights->listed[back];
                weights->joined_at[at] = weights->joined_at[back];
            } else if (weights->joined_at[at]) {
                Joined *joined = &weights->joined[weights->joined_at[at] - 1];
                unlisted_weight(nodes, weights, a, arc->to, term);
                mpq_add(joined->exact, joined->exact, term);
                weights->listed[at] = joined->in_doubles = nearest_double(joined->exact);
            }
        }
    mpq_clears(term, missing, NULL);
}

static bool build_merged(Context *context, const Instance *instance, int32_t count,
                         Merges *merges) {
    Instance *merged = merges->merged = calloc(1, sizeof *merged);
    if (!merged || !graph_contract(&merged->graph, &instance->graph, merges->node, count))
        return false;
    Graph *graph = &merged->graph;
    merged->weights = (Weights){.missing = instance->weights.missing,
                                .listed = ARENA_NEW(&graph->arena, double, arc_count(graph)),
                                .joined_at = ARENA_NEW(&graph->arena, int32_t, arc_count(graph))};
    if (graph->arena.failed || !plan_sums(instance, merges->node, merged))
        return false;
    add_weights(context, instance, merges->node, merged);
    if (!should_stop(context))
        assign_weights(graph, &merged->weights, 1);
    return true;
}

Status find_merges(Context *context, const Instance *instance, Merges *merges) {
    const Graph *graph = &instance->graph;
    const Weights *weights = &instance->weights;
    *merges = (Merges){0};
    if (!graph->is_weighted || (weights->missing != 0 && weights->hard == 0))
        return CCLP_OK;
    IN_PHASE(context, PHASE_REDUCTION);
    Arena arena = {0};
    Round round = {.error = ARENA_NEW(&arena, double, graph->n),
                   .target = ARENA_NEW(&arena, int32_t, graph->n),
                   .group = ARENA_NEW(&arena, int32_t, graph->n),
                   .threads = thread_count(context)};
    merges->node = calloc((size_t)graph->n + 1, sizeof *merges->node);
    /* Whole numbers add up exactly in doubles. */
    bool allocated =
        real_graph_of(&round.graph, graph, weights->are_rounded ? weights : NULL, round.threads) &&
        merges->node && !arena.failed;
    if (allocated) {
        fill_identity(merges->node, graph->n);
        allocated = run_rounds(context, instance, &round, merges);
    }
    arena_free(&round.graph.arena);
    arena_free(&arena);
    allocated = allocated && (!merges->counts.size || should_stop(context) ||
                              build_merged(context, instance, round.graph.n, merges));
    if (should_stop(context))
        merges_free(merges);
    return check_memory(context, allocated);
}

void merges_free(Merges *merges) {
    VECTOR_FREE(merges->targets);
    VECTOR_FREE(merges->counts);
    free(merges->node);
    instance_free(merges->merged);
    *merges = (Merges){0};
}
