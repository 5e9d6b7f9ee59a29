#include "search/first.h"

#include "base/partition.h"
#include "search/v_cycle.h"

#include <math.h>
#include <string.h>

enum {
    SWEEPS_DOWN = 2,
    SWEEPS_UP = 4,
    CAUTIOUS_LEVELS = 5,
    V_CYCLES = 2,
    V_CYCLE_SWEEPS = 6, /* of annealing, from the second V-cycle on */
    WORK_FOR_V_CYCLES =
        200000000, /* no V-cycle starts after this, so that a bound can follow soon */
    FIRST_STREAM = 3 << 28
};
static const double GRACE_SECONDS = 0.05;
static const double CAUTION_DECAY = 0.8;

static double mean_positive_lift(const RealGraph *graph) {
    double sum = 0, count = 0;
    for (int64_t i = 0; i < graph->start[graph->n]; i++) {
        sum += MAX(graph->arcs[i].lift, 0);
        count += graph->arcs[i].lift > 0;
    }
    return sum / MAX(count, 1);
}

/* With no repulsion to hold clusters back, a weak join is hard to undo. So the first levels make
 * only the joins that gain more than `caution`, as greedy contraction would. The clusters are
 * counted neither before nor after. */
static bool coarsen(RealMover *mover, const RealGraph *graph, int32_t *labels, double caution,
                    int level) {
    fill_identity(labels, graph->n);
    count_clusters(mover, graph, labels, 1);
    mover->least_gain = caution;
    real_descend(mover, graph, labels, SWEEPS_DOWN);
    mover->least_gain = 0;
    count_clusters(mover, graph, labels, -1);
    if (is_search_over(mover))
        return true;
    const int32_t clusters = number_clusters(mover, graph, labels);
    if (clusters == graph->n && caution == 0)
        return true;
    RealGraph coarse = {0};
    int32_t *coarse_labels = calloc((size_t)clusters, sizeof *coarse_labels);
    const bool allocated =
        coarse_labels && real_contract(&coarse, graph, labels, clusters, mover->threads) &&
        coarsen(mover, &coarse, coarse_labels,
                level + 1 < CAUTIOUS_LEVELS ? caution * CAUTION_DECAY : 0, level + 1);
    for (int32_t u = 0; allocated && u < graph->n; u++)
        labels[u] = coarse_labels[labels[u]];
    arena_free(&coarse.arena);
    free(coarse_labels);
    if (is_search_over(mover))
        return allocated;
    count_clusters(mover, graph, labels, 1);
    real_descend(mover, graph, labels, SWEEPS_UP);
    count_clusters(mover, graph, labels, -1);
    return allocated;
}

static bool search(RealMover *mover, const RealGraph *graph, int32_t *labels) {
    mover->grace = GRACE_SECONDS;
    const double caution = graph->repulsion > 0 ? 0 : mean_positive_lift(graph);
    bool allocated = coarsen(mover, graph, labels, caution, 0);
    mover->grace = 0;
    for (int cycle = 0;
         allocated && cycle < V_CYCLES && mover->work < WORK_FOR_V_CYCLES && !is_search_over(mover);
         cycle++)
        allocated = run_v_cycle(mover, graph, labels, cycle ? V_CYCLE_SWEEPS : 0);
    return allocated;
}

/* The best so far of some clusterings. */
typedef struct {
    const int32_t *labels;
    double gain;
} Best;

/* Ties go to the newcomer. */
static bool offer(RealMover *mover, const RealGraph *graph, const int32_t *labels, Best *best) {
    const double gain = real_gain(mover, graph, labels);
    const bool is_taken = gain >= best->gain - 1e-12 * fabs(best->gain);
    if (is_taken)
        *best = (Best){labels, gain};
    return is_taken;
}

Status first_clustering(Context *context, const RealGraph *graph, const int32_t *const *given,
                        int count, int32_t *labels, int *kept) {
    IN_PHASE(context, PHASE_SEARCH);
    SCOPED(arena_free) Arena arena = {0};
    RealMover mover;
    int32_t *found = ARENA_NEW(&arena, int32_t, graph->n),
            *components = ARENA_NEW(&arena, int32_t, graph->n);
    real_mover_allocate(&mover, &arena, context, graph,
                        random_stream((uint64_t)context->options.seed, FIRST_STREAM, 0));
    fill_identity(labels, graph->n);
    Best best = {labels, 0};
    /* Before the search, which may run until the time is up. */
    if (!arena.failed && !graph->max_size && !graph->sources) {
        write_connected(graph, NULL, components);
        (void)offer(&mover, graph, components, &best);
    }
    bool allocated = !arena.failed && search(&mover, graph, found);
    for (int i = 0; allocated && i < count && !is_search_over(&mover); i++)
        allocated = !given[i] || cross_by_levels(&mover, graph, found, given[i], 0);
    *kept = -1;
    if (allocated) {
        (void)number_clusters(&mover, graph, found);
        (void)offer(&mover, graph, found, &best);
        for (int i = 0; i < count; i++)
            if (given[i] && offer(&mover, graph, given[i], &best))
                *kept = i;
        memmove(labels, best.labels, (size_t)graph->n * sizeof *labels);
    }
    return check_memory(context, allocated);
}
