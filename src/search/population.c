#include "search/search.h"

#include "base/partition.h"
#include "search/cooling.h"
#include "search/crossover.h"

/* Dense clusters melt only when hot, and sparse ones gain most from a long spell just warm. */
static const double HOT = 0.5, HOT_PER_DEGREE = 0.02, WARM = 0.12, COLDEST = 0.08;
enum { SWEEPS_PER_RUN = 3000, MAX_RUNS = 1024, MAX_LABELS = 1 << 25, POPULATION_STREAM = 9 };

/* At a high degree six neighbours are too small a sample, and the exact heat bath of moves.h wins.
 */
bool suits_population(const Graph *graph) {
    enum { MAX_MEAN_DEGREE = 32, MIN_VERTICES = 256 };
    return !graph->is_weighted && graph->n >= MIN_VERTICES &&
           arc_count(graph) <= MAX_MEAN_DEGREE * (int64_t)graph->n;
}

Status improve_by_population(Context *context, Backend *backend, const Graph *graph, uint32_t turn,
                             int64_t work, int32_t *labels) {
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    const int32_t n = graph->n;
    /* An arc takes under a third of the time of a step that budgets count. */
    const int64_t sweeps = 7 * work / 2 / sweep_work(graph);
    const uint32_t runs =
        2 * (uint32_t)MAX(MIN(MIN(sweeps / SWEEPS_PER_RUN, MAX_RUNS), MAX_LABELS / n) / 2, 1);
    const AnnealGraph annealed = anneal_graph_of(graph, NULL, n, &arena);
    Deadline deadline;
    uint64_t best = 0;
    const uint64_t seed =
        (uint64_t)context->options.seed ^ (uint64_t)POPULATION_STREAM << 60 ^ (uint64_t)turn << 40;
    const AnnealBatch batch = {
        .runs = {.count = runs, .gain = ARENA_NEW(&arena, int64_t, runs), .best = &best},
        .labels = ARENA_NEW(&arena, int32_t, (size_t)runs * n),
        .best_labels = ARENA_NEW(&arena, int32_t, annealed.ids),
        .cooling = {.seed = seed,
                    .sweeps = (int32_t)MIN(sweeps / runs, INT32_MAX / 2) + GREEDY_SWEEPS,
                    .hottest = {whole_temperature(graph, &annealed,
                                                  HOT + HOT_PER_DEGREE * (double)arc_count(graph) /
                                                            n),
                                whole_temperature(graph, &annealed, WARM)},
                    .coldest = whole_temperature(graph, &annealed, COLDEST)},
        .pace = pace_for(context, &deadline)};
    TRY(check_memory(context, !arena.failed));
    for (uint32_t run = 0; run < runs; run++)
        memcpy(batch.labels + (size_t)run * n, labels, (size_t)n * sizeof *labels);
    (void)enter_phase(context, PHASE_ANNEALING);
    TRY(RUN_ON(context, backend, anneal, &annealed, &batch));
    (void)enter_phase(context, PHASE_SEARCH);
    for (uint32_t run = 0; run < runs; run++) {
        int32_t *found = batch.labels + (size_t)run * n;
        if (should_stop(context) && run != scored_trial(best))
            continue;
        name_after_vertices(found, n, batch.best_labels);
        TRY(check_memory(context, cross_over(context, graph, labels, found)));
    }
    return should_stop(context) ? CCLP_OK : polish_clustering(context, graph, labels);
}
