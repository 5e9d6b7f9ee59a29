/* Trials of some rules on one plan, as a job: for `round`, and for the baselines. */
#pragma once

#include "api/result.h"
#include "round/plan.h"

typedef struct {
    const Instance *instance;
    Plan *plan;
    const Rule *const *rules;
    int count;
    double
        lp_value; /* of the plan's solution; NaN for a baseline, which has one rule and no files */
} Rounds;

/* Takes over `figures`, and adds those of the trials to them. */
Status run_rounding_job(Context *context, const Rounds *rounds, json_t *figures, Result **result);
