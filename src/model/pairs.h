/* Builds an instance from listed pairs, by the policies of docs/graphs.md. */
#pragma once

#include "model/instance.h"
#include "model/weights.h"

#include <math.h>

#define WEIGHT_RANGE "neither 0 nor of a size from 1e-200 to 1e15"

static inline bool is_usable_weight(double weight) {
    return weight == 0 || (fabs(weight) >= 1e-200 && fabs(weight) <= 1e15);
}

/* A listed pair may also be infinite. */
static inline bool is_usable_value(double value) {
    return isinf(value) || is_usable_weight(value);
}

/* The two halves of a computed matrix often differ in their last digits, also in single precision.
 * Both have had `threshold` taken off, unless that is NaN. */
static inline bool agree_but_for_rounding(double a, double b, double threshold) {
    const double size = fabs(a) + (isnan(threshold) ? 0 : fabs(threshold)),
                 difference = fabs(a - b);
    return a == b || (isfinite(a) && difference <= (difference < 0.5 ? 1e-6 : 1e-14) * size);
}

typedef struct {
    int32_t vertices;
    const int32_t *ends;  /* two for each pair, and no loops */
    const double *values; /* NULL if they are all 1 */
    int64_t count;
    bool weighted; /* otherwise only the signs count */
    double missing;
    Repeats repeats;
    double threshold; /* that has been taken off the values, or NaN */
} PairList;

typedef struct {
    int64_t pairs, repeats, both_ways, conflicts;
    /* After a failure, a pair whose rows disagree. Its ends are equal if that was not the cause. */
    int32_t torn[2];
    bool is_contradiction; /* the torn pair is both inf and -inf */
} PairCounts;

/* Sets the graph and the weights of an instance that is zeroed but for its names. */
Status build_from_pairs(Context *context, const PairList *pairs, PairCounts *counts,
                        Instance *instance);
