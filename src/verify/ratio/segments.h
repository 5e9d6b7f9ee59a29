/* Cuts the pairs into segments: closed ranges of x with one sign, one interval and one formula.
 * Every pair lies in a segment whose formulas it follows. */
#pragma once

#include "verify/ratio/ratio_claim.h"

/* The functions of a pair that the triangle inequality is built from. With b the budget:
 * EITHER is b, less 1 on a +edge, and BOTH is b + 1, less 3 on a +edge. A shared draw below
 * OVERRULE goes against the pivot's set, and OBEY is 1 less that. Each is two features: for a
 * vertex outside the set, and then inside. */
typedef enum {
    FEATURE_ONE,
    FEATURE_JOIN,
    FEATURE_LEAN,
    FEATURE_EITHER,
    FEATURE_BOTH,
    FEATURE_OVERRULE,
    FEATURE_OBEY = FEATURE_OVERRULE + 2,
    FEATURES = FEATURE_OBEY + 2
} Feature;

enum { KERNEL_TERM_STRIDE = 2 };

/* A pointwise kernel is the sum over i of f_i(a) g_i(b), where g is its matrix times f. These
 * follow the other features. */
static inline int kernel_feature(const RatioClaim *claim, int dual, int i, bool is_second) {
    return FEATURES + KERNEL_TERM_STRIDE * (i + (dual ? claim->dual[0].order : 0)) + is_second;
}

/* A feature OVERRULE on one segment, and bounds on its values there. */
typedef struct {
    Polynomial curve;
    mpq_t least, most;
} Threshold;

typedef struct {
    bool plus;
    int interval, degree, features;
    mpq_srcptr from, to;
    const Polynomial *inside, *outside;
    /* Bernstein coefficients of (1 + x) times each feature, then of the same times y: whole
     * numbers, on one scale. */
    mpq_t *coefficients;
    Threshold *thresholds; /* two, or NULL if these pairs toss coins of their own */
} Segment;

typedef VECTOR(Segment) Segments;

/* Also checks the rule's range and the degenerate triangles. */
Status make_segments(Checker *checker, const RatioClaim *claim, Segments *segments);
void free_segments(Segments *segments);

static inline mpq_t *feature_of(const Segment *segment, int feature, bool times_y) {
    return segment->coefficients + (size_t)(2 * feature + times_y) * (segment->degree + 1);
}
