/* Why no clustering of a graph gains more than some upper bound: a feasible dual, a branch, or
 * regions.
 */
#pragma once

#include "base/decimal.h"
#include "model/sets.h"

enum { DUAL_BITS = 22, FACTOR_BITS = 16, HUB_UNIT = 1 << 10 };

/* A star is a set of the numbers 2v for its leaves and 2v + 1 for its centre. */
static inline bool is_centre(int32_t member) {
    return member & 1;
}

enum { MAX_RANK = 768 };

/* Its rows' inner products are added to the weights. */
typedef struct {
    IntVector vertices;
    IntVector entries; /* a row for each of those, in multiples of 2^-FACTOR_BITS */
} Factor;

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

typedef struct {
    int32_t size; /* with its guests */
    struct Proof *proof;
} RegionProof;

typedef struct Proof {
    /* A leaf. The dual is in multiples of 2^-DUAL_BITS. From vertex `core` on, its feasibility
     * rests on the stars and the factor, numbered from there; before it, on exact pricing. */
    double *dual;
    int32_t core;
    SetList stars;
    SetList cuts; /* with their penalties, which add to the upper bound: see cuts.h */
    Factor factor;
    Ellipsoid ellipsoid; /* if it is not empty, it alone shows that the dual is feasible */
    IntVector hubs;      /* as in a certificate; all else is then of the graph without their arcs */

    /* A branch on the pair u < v: merged, or with `penalty` taken off its weight. */
    int32_t u, v, penalty;
    struct Proof *together, *apart;

    /* Regions, whose upper bounds add up: see bound/regions.h. Vertices in none have the next
     * number. */
    IntVector region_of;
    VECTOR(RegionProof) regions;

    /* A leaf or regions from a checkpoint stay JSON, which only the checker reads. */
    char *text;
    double least_cost; /* that it found for such a proof, or for a branch over them; -infinity if
                          none */
} Proof;

/* Weights are rounded for a clustering: see solve/scaled_part.h. */
typedef struct {
    int32_t *labels;
    mpq_t scale; /* units in a weight of 1 */
    int64_t cap; /* in those units */
} ReferenceSolution;

/* Rounded weights may need a reference for each of several cases: see solve/ties.h. */
typedef struct Case {
    struct Case *parent;
    struct Case *side[2]; /* with u and v apart, and together; NULL in a leaf */
    int32_t u, v;
    ReferenceSolution reference;
    Proof *proof;
    bool is_proved;
} Case;
/* In a case, a decided pair resists a change by this many more units. */
enum { MAX_CASE_DEPTH = 32, DECISION_WEIGHT = 1 << 24 };

/* A leaf with zero duals, or NULL when out of memory. */
Proof *proof_new(int32_t n);
Proof *proof_copy(const Proof *proof, int32_t n);
Proof *proof_copy_leaf(const Proof *leaf, int32_t n);
void proof_free(Proof *proof);

/* False if out of memory. */
bool copy_numbers(IntVector *copy, const IntVector *numbers);
