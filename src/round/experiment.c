#include "round/experiment.h"

#include "base/partition.h"
#include "round/mix.h"
#include "round/polish.h"
#include "round/slicing.h"

/* Only costs leave the kernels, so the host repeats the best trial, which also checks them. */
static Status replay_best(Context *context, const Backend *backend, const Plan *plan,
                          const TrialRun *run, const TrialStatistics *statistics, int32_t *labels,
                          Arena *arena) {
    const Graph *graph = plan->graph;
    const ScalarScratch scratch = scalar_scratch(arena, &plan->trials);
    int32_t *sizes = ARENA_NEW(arena, int32_t, graph->n);
    TRY(check_memory(context, !arena->failed));
    TrialSource source = {plan->trials.is_cluster_rounding, run->seed, statistics->best_trial};
    if (run->cluster_share > 0)
        source = source_of_trial(run, statistics->best_trial);
    const Plan own = sliced_view(plan, source.is_cluster_rounding);
    memcpy(labels, plan->fixed_label, (size_t)graph->n * sizeof *labels);
    for (int32_t c = 0; c < plan->trials.components; c++)
        (void)replay_trial(&own, c, source.seed, source.trial, &scratch, labels);
    if (clustering_gain(graph, labels, sizes) != statistics->best_gain)
        return faulty_device(context, backend);
    return CCLP_OK;
}

/* A few trials on this CPU take less time one by one than their program takes to compile. */
static Status prepare_kernels(Context *context, const Backend *backend, Plan *plan,
                              const TrialRun *run, bool is_cluster_rounding) {
    enum { WORTH_COMPILING = 16 };
    if (run->count < WORTH_COMPILING && backend->operations == &CPU_OPERATIONS)
        return plan_choose_kernels(context, plan, is_cluster_rounding);
    return plan_slice(context, plan, is_cluster_rounding);
}

static Status round_plainly(Context *context, Backend *backend, Plan *plan, const TrialRun *run,
                            int32_t *labels, TrialStatistics *statistics, Arena *arena) {
    uint64_t *best = ARENA_NEW(arena, uint64_t, plan->trials.components);
    TRY(check_memory(context, best));
    TRY(prepare_kernels(context, backend, plan, run, plan->trials.is_cluster_rounding));
    const Plan own = sliced_view(plan, plan->trials.is_cluster_rounding);
    if (run->cluster_share > 0) {
        TRY(prepare_kernels(context, backend, plan, run, true));
        TRY(run_mixed_trials(context, backend, plan, run, best, statistics));
    } else {
        TRY(run_trials(context, backend, &own, run, best, statistics));
    }
    statistics->share_words =
        own.trials.sliced.tiles || (run->cluster_share > 0 && plan->programs[true].tiles);
    return replay_best(context, backend, plan, run, statistics, labels, arena);
}

static Status round_and_polish(Context *context, Backend *backend, const Plan *plan,
                               const TrialRun *run, int32_t *labels, TrialStatistics *statistics) {
    Polisher polisher;
    Status status = polisher_start(context, plan, &polisher);
    if (status == CCLP_OK)
        status = polish_trials(context, backend, &polisher, run, labels, statistics);
    polisher_free(&polisher);
    return status;
}

Status round_plan(Context *context, Backend *backend, Plan *plan, const Rule *rule,
                  const TrialRun *run, int32_t *labels, TrialStatistics *statistics) {
    TRY(plan_set_rule(context, plan, rule));
    SCOPED(arena_free) Arena arena = {0};
    int32_t *scratch = ARENA_NEW(&arena, int32_t, plan->graph->n);
    Status status = check_memory(context, scratch);
    if (status == CCLP_OK && context->options.polish && plan->trials.n > 0)
        status = round_and_polish(context, backend, plan, run, labels, statistics);
    else if (status == CCLP_OK)
        status = round_plainly(context, backend, plan, run, labels, statistics, &arena);
    if (status == CCLP_OK)
        (void)renumber_labels(labels, plan->graph->n, scratch);
    return status;
}
