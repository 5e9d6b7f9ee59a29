#include "round/round.h"

#include "backend/cpu/cpu.h"
#include "backend/cpu/lanes.h"
#include "base/partition.h"
#include "model/named_rules.h"
#include "round/shared_trials.h"

#include <math.h>

enum { WORTH_SHARING = 1000000 };

/* Whole waves of the device's runs, unless even one wave would keep it for seconds. */
int64_t batch_size(const Backend *backend, int64_t steps_each) {
    enum { LONGEST_WAVE = 8 }; /* in batches' worth of work */
    const Device *device = busiest_device(backend);
    const int64_t fitting = device->batch_work / steps_each, wave = device->batch_runs;
    return MIN(fitting >= wave ? fitting / wave * wave
                               : MAX(MIN(wave, LONGEST_WAVE * fitting), device->threads),
               MAX_BATCH);
}

/* A sliced batch has whole slices for every thread. */
int64_t trials_in_batch(const Backend *backend, const TrialPlan *plan) {
    const int64_t size = batch_size(backend, trial_steps(plan));
    const int64_t unit =
        plan->sliced.tiles ? (int64_t)MOST_SLICE_TRIALS * MAX(backend->device.threads, 1) : 1;
    return MIN((size + unit - 1) / unit * unit, MAX_BATCH);
}

void record_trials(const TrialRun *run, TrialStatistics *statistics, int64_t fixed_gain,
                   const int64_t *gains, int64_t count) {
    TrialStatistics own = *statistics; /* a copy stays in registers */
    if (own.trials == 0 && count > 0) {
        own.best_gain = own.first_gain = fixed_gain + gains[0];
        own.best_trial = run->first;
    }
    for (int64_t i = 0; i < count; i++, own.trials++) {
        const int64_t gain = fixed_gain + gains[i];
        if (gain > own.best_gain) {
            own.best_gain = gain;
            own.best_trial = run->first + (uint32_t)own.trials;
        }
        if (own.trials < run->room)
            run->gains[own.trials] = (double)gain;
        const double shifted = (double)(gain - own.first_gain);
        own.sum += shifted;
        own.sum_of_squares += shifted * shifted;
    }
    *statistics = own;
}

static bool needs_own_cpu(const Plan *plan, const TrialRun *run) {
    return run->joined || (plan->trials.sliced.tiles && !plan->trials.sliced.has_code);
}

static Status run_batch(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                        bool is_shared, const TrialBatch *batch) {
    if (plan->trials.n == 0)
        return CCLP_OK;
    if (needs_own_cpu(plan, run))
        return backend_status(
            context, backend,
            cpu_count_joined(&backend->device, &plan->trials, batch, run->joined));
    if (is_shared)
        return run_shared_batch(context, backend, &plan->trials, batch);
    return RUN_ON(context, backend, run_trials, &plan->trials, batch);
}

Status run_trials(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                  uint64_t *best, TrialStatistics *statistics) {
    const int64_t count = run->count;
    *statistics = (TrialStatistics){0};
    memset(best, 0, (size_t)plan->trials.components * sizeof *best);
    int64_t *gain = calloc((size_t)MIN(count, MAX_BATCH) + 1, sizeof *gain);
    Status status = check_memory(context, gain);
    const uint64_t upload = new_upload(backend);
    const double started = monotonic_seconds();
    const bool is_shared = context->ranks.workers && plan->trials.n && !needs_own_cpu(plan, run) &&
                           count > WORTH_SHARING / trial_steps(&plan->trials) + 1;
    if (status == CCLP_OK && is_shared)
        status = share_plan(context, plan);
    while (status == CCLP_OK && statistics->trials < count &&
           !(statistics->trials && should_stop(context))) {
        const int64_t wanted = trials_in_batch(backend, &plan->trials) *
                               (is_shared ? context->ranks.workers + 1 : 1),
                      size = MIN(wanted, MIN(MAX_BATCH, count - statistics->trials));
        const TrialBatch batch = {run->seed,      run->first + (uint32_t)statistics->trials,
                                  (uint32_t)size, gain,
                                  best,           upload};
        status = run_batch(context, backend, plan, run, is_shared, &batch);
        record_trials(run, statistics, plan->fixed_gain, gain, size);
    }
    statistics->seconds = monotonic_seconds() - started;
    free(gain);
    return status == CCLP_OK && is_shared ? end_sharing(context) : status;
}

int64_t replay_trial(const Plan *plan, int32_t component, uint64_t seed, uint32_t trial,
                     const ScalarScratch *scratch, int32_t *labels) {
    const int64_t gain = scalar_trial(&plan->trials, component, seed, trial, scratch);
    const int32_t *start = plan->trials.component_start + component;
    for (int32_t v = start[0]; v < start[1]; v++)
        scratch->tally[scratch->label[v]] = plan->vertex[v];
    for (int32_t v = start[0]; v < start[1]; v++)
        labels[plan->vertex[v]] = scratch->tally[scratch->label[v]];
    return gain;
}

Status faulty_device(Context *context, const Backend *backend) {
    return fail(context, CCLP_ERROR_DEVICE,
                "the %s back end reported a cost that the host's replay does not confirm",
                backend_name(backend));
}

typedef struct {
    Plan plan;
    ScalarScratch scratch;
    uint64_t *best, *record;
    Arena arena;
} Rounding;

static Status rounding_start(Context *context, const Graph *graph, const SetList *z,
                             int32_t *labels, Rounding *rounding) {
    *rounding = (Rounding){0};
    TRY(plan_build(context, graph, z, &rounding->plan));
    const TrialPlan *trials = &rounding->plan.trials;
    rounding->scratch = scalar_scratch(&rounding->arena, trials);
    rounding->best = ARENA_NEW(&rounding->arena, uint64_t, trials->components);
    rounding->record = ARENA_NEW(&rounding->arena, uint64_t, trials->components);
    memcpy(labels, rounding->plan.fixed_label, (size_t)graph->n * sizeof *labels);
    return check_memory(context, !rounding->arena.failed);
}

static void rounding_free(Rounding *rounding) {
    plan_free(&rounding->plan);
    arena_free(&rounding->arena);
}

static Status try_rule(Context *context, Backend *backend, Rounding *rounding, const Rule *rule,
                       int slot, RuleContest *contest, int32_t *labels) {
    const Plan *plan = &rounding->plan;
    const uint64_t seed = contest->seed + ((uint64_t)slot << 56);
    TRY(plan_set_rule(context, &rounding->plan, rule));
    const int64_t count = MIN(context->options.trials,
                              contest->max_work / NAMED_RULES / trial_steps(&plan->trials) + 1);
    TrialStatistics statistics;
    TrialSample *sample = contest->samples ? &contest->samples[slot] : NULL;
    const TrialRun run = {seed, 0, count, .gains = sample ? sample->gain : NULL,
                          .room = sample ? SAMPLED_TRIALS : 0};
    TRY(run_trials(context, backend, plan, &run, rounding->best, &statistics));
    contest->trials += statistics.trials;
    if (sample)
        sample->count = MIN(statistics.trials, SAMPLED_TRIALS);
    for (int32_t c = 0; c < plan->trials.components; c++) {
        const uint64_t score = rounding->best[c];
        if (score >> 32 <= rounding->record[c] >> 32)
            continue;
        rounding->record[c] = score;
        const uint32_t trial = scored_trial(score);
        if (trial_score(replay_trial(plan, c, seed, trial, &rounding->scratch, labels), trial) !=
            score)
            return faulty_device(context, backend);
    }
    return CCLP_OK;
}

Status round_with_all_rules(Context *context, Backend *backend, const Graph *graph,
                            const SetList *z, RuleContest *contest, int32_t *labels) {
    IN_PHASE(context, PHASE_ROUNDING);
    Rounding rounding;
    Status status = rounding_start(context, graph, z, labels, &rounding);
    for (int i = 0; status == CCLP_OK && i < NAMED_RULES + (contest->rules->extra != NULL) &&
                    rounding.plan.trials.n && !(i && should_stop(context));
         i++) {
        const Rule *rule = NULL;
        status = shelf_rule(context, contest->rules, i, &rule);
        if (status == CCLP_OK)
            status = try_rule(context, backend, &rounding, rule, i, contest, labels);
    }
    rounding_free(&rounding);
    return status;
}

Status compare_trials(Context *context, Backend *backend, const Plan *plan, uint32_t count,
                      bool *same) {
    const TrialPlan *trials = &plan->trials;
    SCOPED(arena_free) Arena arena = {0};
    const ScalarScratch scratch = scalar_scratch(&arena, trials);
    uint64_t *best = ARENA_NEW(&arena, uint64_t, trials->components);
    /* An odd start and a full-width seed catch slips in the indexing. */
    const TrialBatch batch = {0x9E3779B97F4A7C15U + (uint64_t)context->options.seed, 1001, count,
                              ARENA_NEW(&arena, int64_t, count),
                              ARENA_NEW(&arena, uint64_t, trials->components)};
    const Status status = arena.failed ? out_of_memory(context)
                                       : RUN_ON(context, backend, run_trials, trials, &batch);
    for (uint32_t i = 0; status == CCLP_OK && i < count; i++) {
        int64_t total = 0;
        for (int32_t c = 0; c < trials->components; c++) {
            const int64_t gain = scalar_trial(trials, c, batch.seed, batch.first + i, &scratch);
            if (is_general(trials, c))
                best[c] = MAX(best[c], trial_score(gain, batch.first + i));
            total += gain;
        }
        *same &= total == batch.gain[i];
    }
    if (status == CCLP_OK)
        *same &= memcmp(best, batch.best, (size_t)trials->components * sizeof *best) == 0;
    return status;
}
