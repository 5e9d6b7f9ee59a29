/* Runs rounding trials in batches, and turns the winners back into a clustering. */
#pragma once

#include "backend/backend.h"
#include "model/named_rules.h"
#include "round/plan.h"

enum { MAX_BATCH = 1 << 20, SAMPLED_TRIALS = 1024, RULE_SLOTS = NAMED_RULES + 1 };

/* The gains of the first trials. */
typedef struct {
    int count;
    int64_t gain[SAMPLED_TRIALS];
} TrialSample;

typedef struct {
    TrialSample sample;
    int64_t trials, best_gain;
    uint32_t best_trial;
    double mean_gain, squared_deviations, seconds;
} TrialStatistics;

Status faulty_device(Context *context, const Backend *backend);
/* How many runs of this many steps to give the back end at once. */
int64_t batch_size(const Backend *backend, int64_t steps_each);
void record_trial(TrialStatistics *statistics, int64_t gain);

/* Runs trials 0 to count - 1 of the plan's rule: fewer if time runs out, but at least one.
 * `best` receives each component's highest trial_score(). Gains include the plan's fixed gain. */
Status run_trials(Context *context, Backend *backend, const Plan *plan, uint64_t seed,
                  int64_t count, uint64_t *best, TrialStatistics *statistics);

/* Runs the options' trials of one rule, and writes the best whole trial to `labels`. */
Status round_plan(Context *context, Backend *backend, Plan *plan, const Rule *rule, int32_t *labels,
                  TrialStatistics *statistics);

typedef struct {
    RuleShelf *rules;
    uint64_t seed;
    int64_t max_work;
    TrialSample *samples; /* out, unless NULL: one for each slot. None is set if z is integral. */
    int64_t trials;       /* out */
} RuleContest;

/* Tries every named rule and keeps the best trial for each component of the support. */
Status round_with_all_rules(Context *context, Backend *backend, const Graph *graph,
                            const SetList *z, RuleContest *contest, int32_t *labels);

/* Compares a back end with the scalar reference, trial by trial, on the plan's rule. */
Status compare_trials(Context *context, Backend *backend, const Plan *plan, uint32_t count,
                      bool *same);
