/* Why no clustering of a graph gains more than some limit: a feasible dual, or a branch. */
#pragma once

#include "base/decimal.h"
#include "model/sets.h"

enum { DUAL_BITS = 22, FACTOR_BITS = 16 };

/* A star is a set of the numbers 2v for its leaves and 2v + 1 for its centre. */
static inline bool is_centre(int32_t member) {
    return member & 1;
}

/* Holds every set that gains more than its duals: a shift, an order of the vertices, and the
 * columns of a triangular matrix. See docs/certificates.md. */
typedef IntVector Ellipsoid;
enum {
    MAX_ELLIPSOID = 128,
    MAX_ELLIPSOID_ENTRY = 1 << 22,
    ELLIPSOID_BITS = 40,
    MAX_ELLIPSOID_SHIFT = 56
};

static inline size_t ellipsoid_length(int32_t n) {
    return 1 + 2 * (size_t)n + (size_t)n * (n + 1) / 2;
}

typedef struct Proof {
    /* A leaf. The dual is in multiples of 2^-DUAL_BITS. From vertex `core` on, its feasibility
     * rests on `stars`, numbered from there; before it, on exact pricing. */
    double *dual;
    int32_t core;
    SetList stars;
    /* If it is not empty, a row for each vertex, in multiples of 2^-FACTOR_BITS. Their inner
     * products are added to the weights before the stars come off. */
    IntVector factor;
    Ellipsoid ellipsoid; /* if it is not empty, it alone shows that the dual is feasible */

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

/* False if out of memory. */
bool copy_numbers(IntVector *copy, const IntVector *numbers);
