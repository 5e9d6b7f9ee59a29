#include "search/levels.h"

#include "base/partition.h"
#include "search/split.h"
#include "search/v_cycle.h"

#include <math.h>
#include <string.h>

enum {
    MAX_CHAINS = 64,
    SWEEPS_PER_CHAIN = 4000,
    FRESH_V_CYCLES = 6,
    GUIDED_V_CYCLES = 2, /* on the guide, and then as many on the graph */

    FRESH_SWEEPS = 3,
    CROSSING_SWEEPS = 30,
    LAST_SWEEPS = 30,
    LEVELS_STREAM = 3 << 28
};

typedef struct {
    RealMover mover;
    int32_t *labels, *spare;
    Arena arena;
} Chain;

static bool run_v_cycles(Chain *chain, const RealGraph *graph, int cycles, int sweeps) {
    for (int cycle = 0; cycle < cycles && !is_search_over(&chain->mover); cycle++)
        if (!run_v_cycle(&chain->mover, graph, chain->spare, sweeps))
            return false;
    return true;
}

/* Repulsion limits the clusters' sizes, so two good ways of cutting a graph can be far apart, with
 * no good one between them. */
static bool restart(Chain *chain, const RealGraph *graph, const RealGraph *guide) {
    fill_identity(chain->spare, graph->n);
    if (guide && !run_v_cycles(chain, guide, GUIDED_V_CYCLES, 0))
        return false;
    if (!run_v_cycles(chain, graph, guide ? GUIDED_V_CYCLES : FRESH_V_CYCLES, FRESH_SWEEPS))
        return false;
    return is_search_over(&chain->mover) ||
           cross_by_levels(&chain->mover, graph, chain->labels, chain->spare, CROSSING_SWEEPS);
}

static bool run_chain(Chain *chain, const RealGraph *graph, const RealGraph *guide, LevelStep step,
                      int64_t work) {
    RealMover *mover = &chain->mover;
    /* More work goes both into more V-cycles and into slower ones. */
    const int sweeps = (int)(sqrt((double)work / (double)real_sweep_work(graph)) / 2) + 1;
    bool allocated = !chain->arena.failed;
    while (allocated && mover->work < work && !is_search_over(mover))
        allocated = step == STEP_V_CYCLE   ? run_v_cycle(mover, graph, chain->labels, sweeps)
                    : step == STEP_RESTART ? restart(chain, graph, guide)
                                           : split_cluster(mover, graph, chain->labels);
    return allocated;
}

/* Moves that are made side by side can lose a little, so the result is compared with the start. */
static void finish(Chain *chain, const RealGraph *graph, int32_t *labels) {
    RealMover *mover = &chain->mover;
    count_clusters(mover, graph, chain->labels, 1);
    real_descend(mover, graph, chain->labels, LAST_SWEEPS);
    count_clusters(mover, graph, chain->labels, -1);
    if (real_gain(mover, graph, chain->labels) >= real_gain(mover, graph, labels))
        write_connected(graph, chain->labels, labels);
}

Status improve_by_levels(Context *context, const RealGraph *graph, const RealGraph *guide,
                         LevelStep step, uint32_t turn, int64_t *work, int32_t *labels) {
    IN_PHASE(context, PHASE_SEARCH);
    int count = is_worth_threads(graph) ? 1 : 2;
    while (count > 1 && count < MAX_CHAINS &&
           *work / count >= SWEEPS_PER_CHAIN * real_sweep_work(graph))
        count *= 2;
    Chain *chains = calloc((size_t)count, sizeof *chains);
    bool allocated = true;
#pragma omp parallel for num_threads(MIN(thread_count(context), count)) schedule(dynamic) reduction(&& : allocated)
    for (int i = 0; i < (chains ? count : 0); i++) {
        Chain *chain = &chains[i];
        real_mover_allocate(&chain->mover, &chain->arena, context, graph,
                            random_stream((uint64_t)context->options.seed, LEVELS_STREAM + 1 + turn,
                                          (uint32_t)i * 4 + step));
        chain->labels = ARENA_COPY(&chain->arena, labels, graph->n);
        chain->spare = ARENA_NEW(&chain->arena, int32_t, graph->n);
        allocated = run_chain(chain, graph, guide, step, *work / count) && allocated;
    }
    allocated = allocated && chains;
    for (int i = 1; allocated && i < count; i++)
        allocated = cross_by_levels(&chains->mover, graph, chains->labels, chains[i].labels,
                                    CROSSING_SWEEPS);
    if (allocated)
        finish(chains, graph, labels);
    *work = 0;
    for (int i = 0; chains && i < count; i++) {
        *work += chains[i].mover.work;
        arena_free(&chains[i].arena);
    }
    free(chains);
    return check_memory(context, allocated);
}
