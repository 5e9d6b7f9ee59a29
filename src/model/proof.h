/* Why no clustering of a graph gains more than some limit: a feasible dual, or a branch. */
#pragma once

#include "base/decimal.h"
#include "model/sets.h"

enum { DUAL_BITS = 22 };

/* A star is a set of the numbers 2v for its leaves and 2v + 1 for its centre. */
static inline bool is_centre(int32_t member) {
    return member & 1;
}

typedef struct Proof {
    /* A leaf. The dual is in multiples of 2^-DUAL_BITS. From vertex `core` on, its feasibility
     * rests on `stars`, numbered from there; before it, on exact pricing. */
    double *dual;
    int32_t core;
    SetList stars;

    /* A branch on the pair u < v: merged, or with `penalty` taken off its weight. */
    int32_t u, v, penalty;
    struct Proof *together, *apart;
} Proof;

/* Weights are rounded for a clustering: see solve/anchor.h. */
typedef struct {
    int32_t *labels;
    mpq_t scale; /* units in a weight of 1 */
    int64_t cap; /* in those units */
} Anchor;

/* A leaf with zero duals, or NULL when out of memory. */
Proof *proof_new(int32_t n);
Proof *proof_copy(const Proof *proof, int32_t n);
Proof *proof_copy_leaf(const Proof *leaf, int32_t n);
void proof_free(Proof *proof);
