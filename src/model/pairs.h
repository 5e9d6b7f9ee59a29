/* Builds an instance from listed pairs, by the policies of docs/formats.md. */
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

static inline double above_threshold(const Options *options, double value) {
    const double above =
        isnan(options->threshold) ? value : add_decimals(value, -options->threshold);
    return options->distances ? -above : above;
}

static inline Status check_value_options(Context *context, const Options *options) {
    return options->distances && isnan(options->threshold) && !options->thresholds
               ? fail(context, CCLP_ERROR_INPUT,
                      "--distances needs --threshold T, below which a pair is a +edge")
               : CCLP_OK;
}

/* Modularity takes the sum of an edge's repeats for its weight. */
static inline bool counts_parallel_edges(const Options *options, bool has_values) {
    return options->objective == OBJECTIVE_MODULARITY && options->repeats == REPEATS_SUM &&
           !has_values;
}

typedef struct PairList {
    int32_t vertices;
    int32_t *ends;  /* two for each pair, and no loops; they may be overwritten */
    double *values; /* NULL if they are all 1 */
    int64_t count;
    bool weighted; /* otherwise only the signs count */
    double missing;
    Repeats repeats;
    double threshold;   /* that has been taken off the values, or NaN */
    bool are_distances; /* and the values their negatives; set in the rows that an instance keeps */
} PairList;

typedef struct {
    int64_t repeats, both_ways, conflicts;
    bool is_contradiction; /* the torn pair is both inf and -inf */
    int32_t
        torn[2]; /* after a failure, a pair whose weights differ; equal if that was not the cause */
} PairCounts;

/* Says what the objective modularity would lose of these pairs. */
void warn_for_modularity(Context *context, const PairList *pairs, int64_t loops);
Status instance_from_pairs(Context *context, const PairList *pairs, PairCounts *counts,
                           Instance **instance);
