#include "search/search.h"

#include "model/quotas.h"
#include "search/crossover.h"
#include "search/levels.h"
#include "search/moves.h"

#include <string.h>

/* The number of chains depends on the work alone, so that the threads change nothing. */
enum {
    CHAINS = 2,
    MAX_CHAINS = 16,
    PARALLEL_WORK = 200000,
    SWEEPS_PER_RUN = 3000,
    SEARCH_STREAM = 1 << 30
};
static const double WARM = 0.16, POLISHING = 0.4, HOT = 0.9, HOT_PER_DEGREE = 0.02;

static Random search_stream(const Context *context, uint32_t turn, uint32_t chain) {
    return random_stream((uint64_t)context->options.seed, SEARCH_STREAM + turn, chain);
}

/* Only the moves on real graphs know of quotas. */
static Status polish_within_quotas(Context *context, const Graph *graph, int32_t *labels) {
    RealGraph real = {0};
    const Status status =
        enforce_quotas(graph, labels) && real_graph_of(&real, graph, NULL, 1)
            ? improve_by_levels(context, &real, NULL, STEP_V_CYCLE, 0, &(int64_t){0}, labels)
            : out_of_memory(context);
    arena_free(&real.arena);
    return status;
}

Status polish_clustering(Context *context, const Graph *graph, int32_t *labels) {
    if (has_quotas(graph))
        return polish_within_quotas(context, graph, labels);
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    Mover mover;
    mover_allocate(&mover, &arena, context, graph, search_stream(context, 0, MAX_CHAINS));
    const bool allocated = !arena.failed;
    if (allocated) {
        mover_load(&mover, labels);
        mover_descend(&mover);
        memcpy(labels, mover.label, (size_t)graph->n * sizeof *labels);
    }
    return check_memory(context, allocated);
}

Status recombine(Context *context, const Graph *graph, int32_t *labels, const int32_t *other) {
    TRY(check_memory(context, cross_over(context, graph, labels, other)));
    return should_stop(context) ? CCLP_OK : polish_clustering(context, graph, labels);
}

Status polish_by_annealing(Context *context, const Graph *graph, uint64_t salt, int64_t work,
                           int32_t *labels) {
    if (has_quotas(graph))
        return polish_within_quotas(context, graph, labels);
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    Mover mover;
    mover_allocate(&mover, &arena, context, graph,
                   random_stream((uint64_t)context->options.seed ^ salt, SEARCH_STREAM, 0));
    Status status = check_memory(context, !arena.failed);
    if (status == CCLP_OK) {
        mover_load(&mover, labels);
        mover_anneal(&mover, POLISHING, work);
        status = recombine(context, graph, labels, mover.label);
    }
    return status;
}

/* Dense clusters melt only when hot, and sparse ones gain most from a long spell just warm. */
static double choose_temperature(Mover *mover, bool fresh) {
    const double mean_degree = (double)arc_count(mover->graph) / mover->graph->n;
    const double spread = 1 + random_unit(&mover->random);
    return spread * (fresh ? HOT + HOT_PER_DEGREE * mean_degree : WARM);
}

/* A small graph gains more from several short runs than from one long one. */
static bool run_chain(Context *context, const Graph *graph, uint32_t turn, uint32_t chain,
                      int64_t work, int32_t *labels) {
    SCOPED(arena_free) Arena arena = {0};
    Mover mover;
    mover_allocate(&mover, &arena, context, graph, search_stream(context, turn, chain));
    const int64_t runs = 1 + work / (SWEEPS_PER_RUN * sweep_work(graph));
    bool allocated = !arena.failed;
    for (int64_t run = 0; allocated && run < runs && !should_stop(context); run++) {
        const bool fresh = (run + chain) % 2 == 0;
        mover_load(&mover,
                   fresh && (run + turn) % 4 < 2 && work > 50 * arc_count(graph) ? NULL : labels);
        mover_anneal(&mover, choose_temperature(&mover, fresh), work / runs);
        allocated = cross_over(context, graph, labels, mover.label);
    }
    return allocated;
}

Status improve_clustering(Context *context, const Graph *graph, uint32_t turn, int64_t work,
                          int32_t *labels) {
    IN_PHASE(context, PHASE_SEARCH);
    uint32_t chains = CHAINS;
    while (chains < MAX_CHAINS &&
           work / (2 * (int64_t)chains) >= SWEEPS_PER_RUN * sweep_work(graph))
        chains *= 2;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *results[MAX_CHAINS] = {labels};
    for (uint32_t chain = 1; chain < chains; chain++)
        results[chain] = ARENA_COPY(&arena, labels, graph->n);
    bool allocated = !arena.failed;
#pragma omp parallel for num_threads(MIN(thread_count(context), (int)chains)) schedule(dynamic) if (work > PARALLEL_WORK) reduction(&& : allocated)
    for (uint32_t chain = 0; chain < chains; chain++)
        allocated = allocated && !arena.failed &&
                    run_chain(context, graph, turn, chain, work / chains + 1, results[chain]);
    TRY(check_memory(context, allocated));
    for (uint32_t chain = 1; chain < chains; chain++)
        TRY(recombine(context, graph, labels, results[chain]));
    return CCLP_OK;
}
