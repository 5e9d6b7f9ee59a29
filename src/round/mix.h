/* The mixture of the ratio's theorem: a trial is one of cluster rounding with a given chance, and
 * else one of the plan's pivot rule.
 *
 * Each of the two numbers its own trials, so that a batch of either is consecutive. */
#pragma once

#include "round/round.h"

typedef struct {
    bool is_cluster_rounding;
    uint64_t seed;
    uint32_t trial;
} TrialSource;

/* Which trial stands behind the mixture's trial of this number. Takes time linear in the number. */
TrialSource source_of_trial(const TrialRun *run, uint32_t trial);
/* As run_trials(). `scratch` holds a number for each component. */
Status run_mixed_trials(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                        uint64_t *scratch, TrialStatistics *statistics);
