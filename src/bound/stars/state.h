/* The state of the star LP, and the step on one star. */
#pragma once

#include "bound/stars/pairs.h"
#include "model/proof.h"

enum { FULL_LEAVES = 5, MAX_LEAVES = 64, MAX_REPLICAS = 64 };

/* The leaves, ascending, and then the star's pairs: those of the centre and each leaf, and after
 * them the pairs of two leaves that are held. */
typedef struct {
    float weight; /* the multiplier, in units of StarLp.unit */
    int16_t leaves;
    uint16_t pairs, held; /* a star of up to FULL_LEAVES lists NO_PAIR for those not held */
    int32_t items[];
} Star;

/* The stars of one centre, each straight after the last. */
typedef IntVector StarBlock;
enum { STAR_HEAD = sizeof(Star) / sizeof(int32_t) };

static inline size_t star_length(const Star *star) {
    return STAR_HEAD + (size_t)star->leaves + (size_t)star->pairs;
}

#define FOR_STARS(star, block)                                                                     \
    for (Star *star = (Star *)(block)->data;                                                       \
         (star) && (int32_t *)(star) < (block)->data + (block)->size;                              \
         (star) = (Star *)((int32_t *)(star) + star_length(star)))

/* What differs between graphs of dense clusters and sparse ones with hubs. */
typedef struct {
    double unit; /* the proximal step, in typical weights */
    int seeds;   /* stars tried at each centre in an iteration; many iterations of few beat few of
                    many */
    int sweeps;  /* in an iteration; the first of them separates */
    uint32_t iterations;     /* between two refreshes, which each cost about one */
    float ageing_iterations; /* small stars of strong leaves do the early work; see separation.c */
} StarTuning;

/* A positive semidefinite term on some of the vertices: see semidefinite.h. */
typedef struct {
    int32_t count, rank; /* both 0 while there is no such term */
    int32_t *vertex;     /* of each row, ascending */
    int32_t *row;        /* of each vertex, or -1 */
    float *factor;       /* its rows' inner products are in units of StarLp.unit */
    int32_t *whole;      /* the same as it was last rounded, in panels */
    int shift;           /* that makes those a proof's entries */
    uint64_t upload;     /* names `factor` to the back end; 0 once the host has changed it */
    Arena arena;
} Semidefinite;

typedef struct {
    const StarTuning *tuning;
    Graph graph;       /* the caller's, renumbered for locality */
    int32_t *place;    /* here, of each of the caller's vertices */
    int32_t *vertex;   /* the inverse */
    double unit;       /* the weight that moves a target by 1 */
    double usual_unit; /* which `unit` starts above and ends below */
    float cap;         /* on the multiplier of a star with pairs that are not held */
    PairTable pairs;
    StarBlock *stars;     /* by centre */
    int64_t *centre_work; /* in the last iteration */
    int replicas;
    Semidefinite psd;
    int16_t *dense; /* y in a matrix, for separation; NULL in the sparse form */

    double *dual; /* of the caller's vertices, at the last refresh: feasible, and in multiples of
                     2^-DUAL_BITS */
    double upper_bound; /* its sum */
    double best_upper_bound;
    Proof *proof; /* of that; its stars' members ascend once copied */
    bool
        has_best_terms; /* and not just the dual; they are kept for a certificate or a checkpoint */
    uint32_t iteration, first_iteration; /* a resumed LP, or a branch's, starts late */
    int64_t work;
    Arena arena;
} StarLp;

/* Multipliers and residuals are multiples of 1 / GRID, so that half of any sum of them is a dual.
 */
enum { GRID = 1 << (DUAL_BITS - 1) };

static inline int64_t whole_multiplier(const StarLp *lp, const Star *star) {
    return (int64_t)(star->weight * lp->unit * GRID + 0.5);
}

static inline int star_threads(const Context *context, const StarLp *lp) {
    return lp->replicas > 1 ? thread_count(context) : 1;
}

/* A step does not see the pairs that are not held, so a star that has some rises by at most this
 * much at a time, and never so far that it uses one up by itself. */
#define BLIND_STEP 0.3F
#define BLIND_SHARE 0.18F /* the same as a share of the repulsion, while steps are long */

/* The most that the multiplier of a star may rise in one step, if some of its pairs are not held.
 */
ALWAYS_INLINE float blind_rise(const Star *star, float cap) {
    const float step = MIN(BLIND_STEP, BLIND_SHARE * cap);
    const float left_to_cap = MAX(cap - star->weight, 0);
    return MIN(step, left_to_cap);
}

/* Hildreth's step. With y = clip(target), the star's inequality is violated by
 *
 *     (sum of y from the centre to the leaves) - (sum of y between leaves) - 1.
 *
 * The multiplier moves by OVERSHOOT times that over the number of held pairs, and stays at or above
 * 0. The targets move with it. `count` is the number of the star's listed pairs. */
ALWAYS_INLINE void step_on_pairs(Star *star, float *restrict target, int32_t leaves, int32_t count,
                                 float cap) {
    const int32_t *pairs = star->items + leaves;
    float to_leaves_less_one = -1, between_leaves = 0;
    for (int32_t i = 0; i < leaves; i++)
        to_leaves_less_one += clip(target[pairs[i]]);
    for (int32_t i = leaves; i < count; i++)
        between_leaves += clip(target[pairs[i]]);

    float change = OVERSHOOT / (float)star->held * (to_leaves_less_one - between_leaves);
    const bool holds_all_pairs = star->held >= leaves * (leaves + 1) / 2;
    if (!holds_all_pairs)
        change = MIN(change, blind_rise(star, cap));
    change = MAX(change, -star->weight);

    star->weight += change;
    assert(star->weight >= 0);
    for (int32_t i = 0; i < leaves; i++)
        target[pairs[i]] -= change;
    for (int32_t i = leaves; i < count; i++)
        target[pairs[i]] += change;
}

/* One step of coordinate ascent on a star's multiplier. Returns its work. Most stars are small, and
 * loops of a known length spare them several mispredicted branches. */
ALWAYS_INLINE int32_t step_on_star(Star *star, float *restrict target, float cap) {
    _Static_assert(FULL_LEAVES == 5, "there is a case for each size that lists all its pairs");
    switch (star->leaves) {
    case 2:
        step_on_pairs(star, target, 2, 3, cap);
        break;
    case 3:
        step_on_pairs(star, target, 3, 6, cap);
        break;
    case 4:
        step_on_pairs(star, target, 4, 10, cap);
        break;
    case 5:
        step_on_pairs(star, target, 5, 15, cap);
        break;
    default:
        step_on_pairs(star, target, star->leaves, star->pairs, cap);
    }
    return 10 + 2 * star->pairs;
}
