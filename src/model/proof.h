/* Why no clustering of a graph gains more than some limit: a feasible dual, or a branch. */
#pragma once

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

/* A leaf with zero duals, or NULL when out of memory. */
Proof *proof_new(int32_t n);
Proof *proof_copy_leaf(const Proof *leaf, int32_t n);
void proof_free(Proof *proof);
