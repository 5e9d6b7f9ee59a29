#include "model/true_weights.h"

#include <string.h>

void exact_weight(const Graph *graph, const Weights *weights, const Arc *arc, mpq_t weight) {
    if (is_joined(graph, weights, arc))
        mpq_set(weight, joined_of(graph, weights, arc)->exact);
    else
        set_decimal(weight, true_weight(graph, weights, arc));
}

void unlisted_weight(const Graph *graph, const Weights *weights, int32_t u, int32_t v,
                     mpq_t weight) {
    set_decimal(weight, weights->missing);
    mpz_mul_si(mpq_numref(weight), mpq_numref(weight), pair_size(graph, u, v));
    mpq_canonicalize(weight);
}

static uint64_t hash_word(uint64_t hash, uint64_t word, int bytes) {
    for (int i = 0; i < bytes; i++)
        hash = hash_byte(hash, (uint8_t)(word >> 8 * i));
    return hash;
}

static uint64_t hash_weight(uint64_t hash, const Graph *graph, double weight) {
    uint64_t bits = 0;
    weight += 0.0; /* has one form of zero */
    memcpy(&bits, &weight, sizeof bits);
    return graph->is_weighted ? hash_word(hash, bits, sizeof bits) : hash;
}

const char *graph_hash(const Graph *graph, const Weights *weights, char text[HASH_TEXT_SIZE]) {
    uint64_t hash = hash_weight(hash_word(EMPTY_HASH, graph->n, 4), graph, weights->missing);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                hash = hash_weight(hash_word(hash_word(hash, u, 4), arc->to, 4), graph,
                                   is_joined(graph, weights, arc)
                                       ? joined_of(graph, weights, arc)->in_doubles
                                       : true_weight(graph, weights, arc));
        }
    for (int32_t u = 0; has_quotas(graph) && u < graph->n; u++)
        hash = hash_word(hash_word(hash, graph->max_size, 4),
                         graph->sources ? graph->sources[u] : 0, 8);
    return format_hash(hash, text);
}
