#include "model/cost.h"

#include <string.h>

void unscale(const Weights *weights, int64_t units, mpq_t weight) {
    mpq_set_d(weight, weights->scale);
    mpq_inv(weight, weight);
    mpz_mul_si(mpq_numref(weight), mpq_numref(weight), units);
    mpq_canonicalize(weight);
}

void find_cost(const Graph *graph, const Weights *weights, const int32_t *labels, int32_t *scratch,
               Cost *cost) {
    int32_t *size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    int64_t whole_cut = 0, whole_inside = 0, unlisted = 0;
    mpq_t term;
    mpq_inits(cost->cut, cost->inside, cost->total, term, NULL);
    ExactSum cut, inside;
    sum_start(&cut);
    sum_start(&inside);
    for (int32_t u = 0; u < graph->n; u++) {
        unlisted += (int64_t)size[labels[u]] * graph->size[u];
        size[labels[u]] += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                break;
            const bool together = labels[arc->to] == labels[u];
            unlisted -= together * pair_size(graph, u, arc->to);
            if (!weights->are_rounded) {
                const int64_t weight = arc_weight(graph, u, arc);
                whole_cut += together ? 0 : MAX(weight, 0);
                whole_inside -= together ? MIN(weight, 0) : 0;
            } else if (together == (true_weight(graph, weights, arc) < 0)) {
                sum_add_weight(together ? &inside : &cut, graph, weights, arc);
            }
        }
    }
    sum_finish(&cut, cost->cut);
    sum_finish(&inside, cost->inside);
    mpq_neg(cost->inside, cost->inside);
    if (!weights->are_rounded) {
        unscale(weights, whole_cut, cost->cut);
        unscale(weights, whole_inside, cost->inside);
    }
    set_decimal(term, weights->missing);
    mpq_set_si(cost->total, unlisted, 1);
    mpq_mul(term, term, cost->total);
    mpq_sub(cost->inside, cost->inside, term);
    mpq_add(cost->total, cost->cut, cost->inside);
    cost->unlisted_inside = unlisted;
    mpq_clear(term);
}

void cost_clear(Cost *cost) {
    mpq_clears(cost->cut, cost->inside, cost->total, NULL);
}

void find_total_cost(const Graph *graph, const Weights *weights, const int32_t *labels,
                     int32_t *scratch, mpq_t total) {
    Cost cost;
    find_cost(graph, weights, labels, scratch, &cost);
    mpq_swap(total, cost.total);
    cost_clear(&cost);
}

/* Pair by pair, so that a huge weight which z respects takes no digits from the others. */
bool fractional_cost(const Graph *graph, const Weights *weights, const SetList *z, double *cost) {
    if (!weights->are_rounded) {
        *cost = ((double)graph->singleton_cost - fractional_gain(graph, z)) / weights->scale;
        return true;
    }
    SCOPED(arena_free) Arena arena = {0};
    const double *y = y_of_arcs(graph, z, &arena);
    double unlisted = 0;
    FOR_SETS (set, z) {
        unlisted += set->weight * set->count * (set->count - 1) / 2;
    }
    *cost = 0;
    for (int32_t u = 0; y && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, weights, arc), joined = y[arc - graph->arcs];
            if (arc->to < u)
                continue;
            unlisted -= joined;
            if (weight < 0)
                *cost -= weight * joined;
            else if (joined < 1 - NEGLIGIBLE_WEIGHT)
                *cost += weight * (1 - joined);
        }
    *cost -= MAX(unlisted, 0) * weights->missing;
    return y;
}
