#include "selftest/selftest.h"

#include "backend/cpu/cpu.h"
#include "round/polish.h"
#include "search/cooling.h"
#include "search/dense.h"

enum { SWEEPS = 4, DENSE_SWEEPS = 6, START_CLUSTERS = 9 };

static Device reference_device(const Context *context) {
    return (Device){.threads = thread_count(context), .simd = SIMD_SCALAR};
}

#define ARE_EQUAL(a, b, count) (memcmp(a, b, (size_t)(count) * sizeof *(a)) == 0)

static Status compare_runs(Context *context, Backend *backend, const AnnealGraph *graph,
                           const TrialPlan *plan, Cooling cooling, uint32_t count, bool *same) {
    SCOPED(arena_free) Arena arena = {0};
    AnnealBatch batches[2];
    const size_t labels = plan ? 0 : (size_t)count * graph->n;
    cooling.sweeps = SWEEPS;
    cooling.seed = (uint64_t)context->options.seed;
    for (int i = 0; i < 2; i++) {
        batches[i] = (AnnealBatch){.runs = {.seed = cooling.seed,
                                            .first = 1001,
                                            .count = count,
                                            .gain = ARENA_NEW(&arena, int64_t, count),
                                            .best = ARENA_NEW(&arena, uint64_t, graph->components)},
                                   .plan = plan,
                                   .labels = ARENA_NEW(&arena, int32_t, labels),
                                   .best_labels = ARENA_NEW(&arena, int32_t, graph->n),
                                   .cooling = cooling};
        for (size_t at = 0; !arena.failed && at < labels; at++)
            batches[i].labels[at] = arc_coin(0, (int32_t)at) % START_CLUSTERS;
    }
    Device reference = reference_device(context);
    TRY(check_memory(context,
                     !arena.failed && cpu_anneal(&reference, graph, &batches[0]) == CCLP_OK));
    TRY(RUN_ON(context, backend, anneal, graph, &batches[1]));
    *same &= ARE_EQUAL(batches[0].runs.gain, batches[1].runs.gain, count) &&
             ARE_EQUAL(batches[0].runs.best, batches[1].runs.best, graph->components) &&
             ARE_EQUAL(batches[0].labels, batches[1].labels, labels) &&
             ARE_EQUAL(batches[0].best_labels, batches[1].best_labels, graph->n);
    return CCLP_OK;
}

Status compare_polish(Context *context, Backend *backend, const Plan *plan, uint32_t count,
                      bool *same) {
    Polisher polisher;
    Status status = polisher_start(context, plan, &polisher);
    if (status == CCLP_OK)
        status = compare_runs(context, backend, &polisher.annealed, &plan->trials, polisher.cooling,
                              count, same);
    polisher_free(&polisher);
    return status;
}

static Status compare_dense_runs(Context *context, Backend *backend, const Graph *graph,
                                 int32_t count, bool *same, Arena *arena) {
    const DenseGraph dense = dense_graph_of(graph, arena);
    DenseBatch batches[2];
    for (int i = 0; i < 2; i++) {
        batches[i] = (DenseBatch){.seed = (uint64_t)context->options.seed,
                                  .count = count,
                                  .sweeps = DENSE_SWEEPS,
                                  .coldest = DRAW_UNIT / 4,
                                  .hottest = ARENA_NEW(arena, int32_t, count),
                                  .labels = ARENA_NEW(arena, int32_t, count * graph->n),
                                  .gain = ARENA_NEW(arena, int64_t, count)};
        TRY(check_memory(context, !arena->failed));
        for (int32_t at = 0; at < count * graph->n; at++) {
            batches[i].labels[at] = arc_coin(0, at) % START_CLUSTERS;
            batches[i].hottest[at % count] = DRAW_UNIT * (1 + at % count % 3);
        }
    }
    Device reference = reference_device(context);
    TRY(check_memory(context, cpu_anneal_densely(&reference, &dense, &batches[0]) == CCLP_OK));
    TRY(RUN_ON(context, backend, anneal_densely, &dense, &batches[1]));
    *same &= ARE_EQUAL(batches[0].gain, batches[1].gain, count) &&
             ARE_EQUAL(batches[0].labels, batches[1].labels, count * graph->n);
    return CCLP_OK;
}

Status compare_annealing(Context *context, Backend *backend, const Graph *graph, uint32_t count,
                         bool *same) {
    SCOPED(arena_free) Arena arena = {0};
    const AnnealGraph annealed = anneal_graph_of(graph, NULL, START_CLUSTERS, &arena);
    const int32_t warm = whole_temperature(graph, &annealed, 0.3);
    TRY(arena.failed ? out_of_memory(context)
                     : compare_runs(context, backend, &annealed, NULL,
                                    (Cooling){.hottest = {3 * warm, warm}, .coldest = warm / 2},
                                    count, same));
    return compare_dense_runs(context, backend, graph, (int32_t)count, same, &arena);
}
