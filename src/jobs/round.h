/* Trials of one rule as a job: for `round`, and for the baselines. */
#pragma once

#include "jobs/result.h"
#include "round/plan.h"

/* Takes over `figures`, and adds those of the trials to them. */
Status run_rounding_job(Context *context, const Instance *instance, Plan *plan, const Rule *rule,
                        json_t *figures, Result **result);
