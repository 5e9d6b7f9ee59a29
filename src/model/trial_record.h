/* What the trials of one rule gave, in the user's weights. */
#pragma once

#include "model/sample.h"

typedef struct {
    const char *rule;
    double cluster_share; /* of a mixture, or 0 */
    double guarantee;     /* on the mean over the LP's value; 0 if there is none */
    int64_t trials;
    uint32_t first_trial;
    double *costs; /* of the first `kept` trials */
    int64_t kept;
    double mean, error, quantiles[QUANTILES];
    double *joined; /* for each fractional pair, the share of the trials that join it; or NULL */
} TrialRecord;

/* The pairs whose y lies strictly between 0 and 1. */
typedef struct {
    int64_t count;
    int32_t *ends; /* two for each, the lesser first */
    double *y;
} FractionalPairs;
