/* What a sample of trials' costs says of their law. */
#pragma once

#include <stdint.h>

enum { QUANTILES = 9, MEDIAN = QUANTILES / 2 };
extern const double QUANTILE_LEVELS[QUANTILES];

/* Each is the least cost that at least that share of the sample does not exceed. */
void find_quantiles(const double *costs, int64_t count, double quantiles[QUANTILES]);
/* Half the width of Student's 95% interval for the mean; NaN for fewer than four trials. */
double error_of_mean(double deviation, int64_t count);
/* The same for `trials` that are independent only from one block of `unit` to the next, from the
 * first `count` of them. NaN for fewer than four blocks. */
double error_by_blocks(const double *costs, int64_t count, int64_t unit, int64_t trials);
