/* Runs rounding trials in batches, and turns the winners back into a clustering. */
#pragma once

#include "backend/backend.h"
#include "backend/cpu/scalar_trial.h"
#include "model/named_rules.h"
#include "round/plan.h"

enum { MAX_BATCH = 1 << 20, SAMPLED_TRIALS = 1024, RULE_SLOTS = NAMED_RULES + 1 };

/* The gains of the first trials. */
typedef struct {
    int64_t count;
    double gain[SAMPLED_TRIALS];
} TrialSample;

/* Which trials to run, and what to keep of each. */
typedef struct {
    uint64_t seed;
    uint32_t first;
    int64_t count;
    double cluster_share; /* see mix.h; 0 for the rule alone */
    double *gains;        /* out: of the first `room` trials */
    int64_t room;
    /* Unless it is NULL, each arc to a later vertex gets the trials that join its ends added. The
     * trials then all run on this CPU. */
    int64_t *joined;
} TrialRun;

typedef struct {
    int64_t trials, best_gain;
    uint32_t best_trial;
    bool share_words; /* so that the trials of a word are not independent */
    /* Of each gain less the first, which keeps them small. They are added in the trials' order, so
     * the sizes of batches leave no trace. */
    int64_t first_gain;
    double sum, sum_of_squares;
    double seconds;
} TrialStatistics;

static inline double mean_gain(const TrialStatistics *statistics) {
    return (double)statistics->first_gain + statistics->sum / (double)statistics->trials;
}

static inline double variance_of_gains(const TrialStatistics *statistics) {
    const double trials = (double)MAX(statistics->trials, 1);
    const double squares = statistics->sum_of_squares - statistics->sum * statistics->sum / trials;
    return MAX(squares, 0) / MAX(trials - 1, 1);
}

Status faulty_device(Context *context, const Backend *backend);
/* How many runs of this many steps to give the back end at once. */
int64_t batch_size(const Backend *backend, int64_t steps_each);
int64_t trials_in_batch(const Backend *backend, const TrialPlan *plan);
void record_trials(const TrialRun *run, TrialStatistics *statistics, int64_t fixed_gain,
                   const int64_t *gains, int64_t count);

/* Runs the trials of the plan's rule: fewer if time runs out, but at least one. `best` receives
 * each component's highest trial_score(). Gains include the plan's fixed gain. */
Status run_trials(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                  uint64_t *best, TrialStatistics *statistics);
/* Repeats a component's trial on the host, writes its clusters and returns its gain. */
int64_t replay_trial(const Plan *plan, int32_t component, uint64_t seed, uint32_t trial,
                     const ScalarScratch *scratch, int32_t *labels);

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
