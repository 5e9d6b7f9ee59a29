#include "round/mix.h"

#include "base/random.h"
#include "round/slicing.h"

enum { BATCHES_PER_BLOCK = 4 };
/* Keeps the clocks of cluster rounding apart from the pivots' lots, and the coins from both. */
static const uint64_t CLUSTER_STREAM = (uint64_t)1 << 63, COIN_STREAM = 0x6D69786D69786D69U;

static bool is_cluster_trial(const TrialRun *run, uint32_t trial) {
    const uint64_t word = scramble(scramble(run->seed ^ COIN_STREAM) + 0x9E3779B97F4A7C15U * trial);
    return (double)(word >> 11) * 0x1p-53 < run->cluster_share;
}

static uint32_t count_cluster_trials(const TrialRun *run, uint32_t from, uint32_t to) {
    uint32_t count = 0;
    for (uint32_t trial = from; trial < to; trial++)
        count += is_cluster_trial(run, trial);
    return count;
}

TrialSource source_of_trial(const TrialRun *run, uint32_t trial) {
    const uint32_t clusters = count_cluster_trials(run, 0, trial);
    if (is_cluster_trial(run, trial))
        return (TrialSource){true, run->seed ^ CLUSTER_STREAM, clusters};
    return (TrialSource){false, run->seed, trial - clusters};
}

/* `sides` are the pivot rule's run and that of cluster rounding, which stand at the block's start.
 */
static Status run_block(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                        uint32_t size, TrialRun sides[2], uint64_t *scratch,
                        TrialStatistics *statistics) {
    const uint32_t first = run->first + (uint32_t)statistics->trials;
    sides[1].count = count_cluster_trials(run, first, first + size);
    sides[0].count = size - sides[1].count;
    for (int side = 0; side < 2; side++) {
        const Plan own = sliced_view(plan, side);
        TRY(run_trials(context, backend, &own, &sides[side], scratch, &(TrialStatistics){0}));
        sides[side].first += (uint32_t)sides[side].count;
    }
    int64_t taken[2] = {0};
    for (uint32_t trial = first; trial < first + size; trial++) {
        const bool side = is_cluster_trial(run, trial);
        record_trials(run, statistics, 0, &(int64_t){(int64_t)sides[side].gains[taken[side]++]}, 1);
    }
    return CCLP_OK;
}

Status run_mixed_trials(Context *context, Backend *backend, const Plan *plan, const TrialRun *run,
                        uint64_t *scratch, TrialStatistics *statistics) {
    *statistics = (TrialStatistics){0};
    const Plan by_pivots = sliced_view(plan, false);
    const int64_t block =
        MIN(BATCHES_PER_BLOCK * trials_in_batch(backend, &by_pivots.trials), run->count);
    double *gains = calloc(2 * (size_t)block, sizeof *gains);
    TRY(check_memory(context, gains));
    const uint32_t clusters = count_cluster_trials(run, 0, run->first);
    TrialRun sides[2] = {
        {run->seed, run->first - clusters, .gains = gains, .room = block, .joined = run->joined},
        {run->seed ^ CLUSTER_STREAM, clusters, .gains = gains + block, .room = block,
         .joined = run->joined}};
    const double started = monotonic_seconds();
    const bool was_deaf = context->is_deaf;
    Status status = CCLP_OK;
    while (status == CCLP_OK && statistics->trials < run->count &&
           !(statistics->trials && should_stop(context))) {
        context->is_deaf = true; /* half a block would be no sample of the mixture */
        status = run_block(context, backend, plan, run,
                           (uint32_t)MIN(block, run->count - statistics->trials), sides, scratch,
                           statistics);
        context->is_deaf = was_deaf;
    }
    statistics->seconds = monotonic_seconds() - started;
    free(gains);
    return status;
}
