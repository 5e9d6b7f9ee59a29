/* All the trials of one rule, as the options and the run ask for them. */
#pragma once

#include "round/round.h"

/* Writes the best whole trial to `labels`; with the option "polish", a crossing of the best. */
Status round_plan(Context *context, Backend *backend, Plan *plan, const Rule *rule,
                  const TrialRun *run, int32_t *labels, TrialStatistics *statistics);
