#include "verify/bound/region.h"

Status region_cost(Checker *checker, const Region *region, const int32_t *labels, mpq_t cost,
                   UnlistedPairs *unlisted) {
    const Graph *graph = &region->instance->graph;
    const Weights *weights = &region->instance->weights;
    int32_t *size = calloc((size_t)region->count + 1, sizeof *size);
    TRY(check_memory(checker->context, size));
    int64_t plain_cut = 0, earlier = 0;
    mpq_t weight;
    mpq_init(weight);
    mpq_set_ui(cost, 0, 1);
    *unlisted = (UnlistedPairs){0};
    for (int32_t i = 0; i < region->count && !(i % 1024 == 0 && is_over(checker)); i++) {
        const int64_t own = graph->size[region->vertex[i]];
        unlisted->inside += own * size[labels[i]];
        unlisted->between += own * (earlier - size[labels[i]]);
        size[labels[i]] += (int32_t)own;
        earlier += own;
        FOR_ARCS (arc, graph, region->vertex[i]) {
            const int32_t j = far_end(region, arc);
            if (j <= i)
                continue;
            const bool together = labels[i] == labels[j];
            *(together ? &unlisted->inside : &unlisted->between) -= own * graph->size[arc->to];
            if (!graph->is_weighted) {
                plain_cut += !together;
                continue;
            }
            exact_weight(graph, weights, arc, weight);
            if (together == (mpq_sgn(weight) < 0))
                (together ? mpq_sub : mpq_add)(cost, cost, weight);
        }
    }
    mpz_add_ui(mpq_numref(cost), mpq_numref(cost), (unsigned long)plain_cut);
    set_decimal(weight, weights->missing);
    mpz_mul_si(mpq_numref(weight), mpq_numref(weight), unlisted->inside);
    mpq_canonicalize(weight);
    mpq_sub(cost, cost, weight);
    mpq_clear(weight);
    free(size);
    return CCLP_OK;
}
