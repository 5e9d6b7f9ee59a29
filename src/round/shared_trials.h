/* Spreads batches of trials over the ranks. A trial depends only on its seed and number, so the
 * outcome is that of one process. */
#pragma once

#include "backend/backend.h"
#include "round/plan.h"

/* Rank 0 sends the plan, runs any number of batches, and ends. */
Status share_plan(Context *context, const Plan *plan);
Status run_shared_batch(Context *context, Backend *backend, const TrialPlan *plan,
                        const TrialBatch *batch);
Status end_sharing(Context *context);

/* A worker's side of all that. Adds to `*trials`. */
Status serve_trials(Context *context, Backend *backend, int64_t *trials);
