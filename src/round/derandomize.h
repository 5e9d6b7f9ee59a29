/* Cluster and pivot rounding by the method of conditional expectations. */
#pragma once

#include "round/plan.h"

typedef struct {
    int64_t cluster_gain, pivot_gain;
} Derandomized;

/* Writes, for each component of the support, the better of the two clusterings. If the job must
 * stop, the vertices not yet reached stay alone. */
Status derandomize(Context *context, Plan *plan, const Rule *rule, int32_t *labels,
                   Derandomized *outcome);
