#include "search/levels.h"

#include "base/partition.h"
#include "search/contraction.h"
#include "search/real_moves.h"

#include <math.h>
#include <string.h>

enum {
    CHAINS = 2,
    PARALLEL_WORK = 200000,
    MAX_DESCENT_SWEEPS = 30,
    MAX_LEVELS = 30,
    START_CYCLES = 2,
    FRESH_CYCLES = 10,
    FRESH_SWEEPS = 3,
    FRESH_START_WORK = 200, /* roughly, in sweeps */
    LEVELS_STREAM = 3 << 28
};

/* An anneal starts between this and 1, in small losses, and cools by the second share. */
static const double COOLEST_START = 0.15, COOLING = 0.75;

typedef struct {
    RealMover mover;
    int sweeps; /* of annealing, at each level */
} Chain;

static void descend(RealMover *mover, const RealGraph *graph, int32_t *labels) {
    for (int sweep = 0; sweep < MAX_DESCENT_SWEEPS && real_sweep(mover, graph, labels, 0); sweep++)
        continue;
}

/* `trial` is scratch for every vertex. */
static void anneal(Chain *chain, const RealGraph *graph, int32_t *labels, int32_t *trial) {
    RealMover *mover = &chain->mover;
    const double hottest =
        small_loss(mover, graph, labels) * pow(COOLEST_START, random_unit(&mover->random));
    memcpy(trial, labels, (size_t)graph->n * sizeof *labels);
    memset(mover->rest, 0, (size_t)graph->n);
    for (int sweep = 0; sweep < chain->sweeps && !should_stop(mover->context); sweep++)
        (void)real_sweep(mover, graph, trial, hottest * (1 - COOLING * sweep / chain->sweeps));
    memset(mover->rest, 0, (size_t)graph->n);
    descend(mover, graph, trial);
    count_clusters(mover, graph, trial, -1);
    count_clusters(mover, graph, labels, 1);
    take_gains(mover, graph, labels, trial);
}

/* In random order, each vertex that is still alone joins the group in its cluster that it gains
 * most from. Returns how many groups there are. */
static int32_t form_groups(RealMover *mover, const RealGraph *graph, const int32_t *labels,
                           int32_t *group, Arena *arena) {
    const int32_t n = graph->n;
    int32_t *order = mover->queue, *met = mover->nearby;
    double *size = ARENA_COPY(arena, graph->size, n), *lift = ARENA_NEW(arena, double, n);
    bool *has_company = ARENA_NEW(arena, bool, n);
    double vertex_size = 0; /* on average, at the finest level */
    for (int32_t u = 0; u < n; u++)
        vertex_size += graph->size[u];
    vertex_size /= mover->ids / 2.0;
    fill_identity(group, n);
    random_permutation(&mover->random, order, n);
    for (int32_t i = 0; !arena->failed && i < n; i++) {
        const int32_t u = order[i];
        int32_t count = 0;
        if (has_company[u])
            continue;
        FOR_REAL_ARCS (arc, graph, u) {
            if (labels[arc->to] == labels[u])
                lift[met[count++] = group[arc->to]] += arc->lift;
        }
        double best = 0;
        while (count--) {
            const int32_t g = met[count];
            /* Small groups are preferred, so that there are several levels and large clusters can
             * split. */
            const double score =
                (lift[g] - graph->repulsion * size[g] * size[u]) / sqrt(size[g] / vertex_size + 1);
            group[u] = score > best ? g : group[u];
            best = MAX(best, score);
            lift[g] = 0;
        }
        has_company[group[u]] |= best > 0;
        size[group[u]] += best > 0 ? size[u] : 0;
    }
    mover->work += 3 * graph->start[n] + 30 * (int64_t)n;
    return renumber_labels(group, n, order);
}

/* The clusters are counted neither before nor after. False if out of memory. */
static bool run_cycle(Chain *chain, const RealGraph *graph, int32_t *labels, int level) {
    RealMover *mover = &chain->mover;
    const int32_t n = graph->n;
    Arena arena = {0};
    RealGraph coarse = {0};
    int32_t *group = ARENA_NEW(&arena, int32_t, n), *coarse_labels = ARENA_NEW(&arena, int32_t, n);
    count_clusters(mover, graph, labels, 1);
    descend(mover, graph, labels);
    if (chain->sweeps && !arena.failed)
        anneal(chain, graph, labels, group);
    count_clusters(mover, graph, labels, -1);
    const bool goes_on = !arena.failed && level < MAX_LEVELS && !should_stop(mover->context);
    const int32_t groups = goes_on ? form_groups(mover, graph, labels, group, &arena) : n;
    bool allocated = !arena.failed;
    if (allocated && groups < n) {
        for (int32_t u = 0; u < n; u++)
            coarse_labels[group[u]] = labels[u];
        allocated = real_contract(&coarse, graph, group, groups) &&
                    run_cycle(chain, &coarse, coarse_labels, level + 1);
        for (int32_t u = 0; u < n; u++)
            labels[u] = coarse_labels[group[u]];
    }
    arena_free(&coarse.arena);
    arena_free(&arena);
    return allocated;
}

/* Splits clusters that no lift holds together, which loses nothing, and numbers them from 0. */
static void write_connected(const RealGraph *graph, const int32_t *found, int32_t *labels) {
    fill_identity(labels, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_REAL_ARCS (arc, graph, u) {
            if (arc->to < u && arc->lift > 0 && found[arc->to] == found[u])
                unite(labels, u, arc->to);
        }
    (void)label_forest(labels, graph->n);
}

static void finish(Chain *chain, const RealGraph *graph, int32_t *found, const int32_t *other,
                   int32_t *labels) {
    count_clusters(&chain->mover, graph, found, 1);
    take_gains(&chain->mover, graph, found, other);
    descend(&chain->mover, graph, found);
    write_connected(graph, found, labels);
}

static Random levels_stream(const Context *context, uint32_t round, uint32_t chain) {
    return random_stream((uint64_t)context->options.seed, LEVELS_STREAM + round, chain);
}

Status start_by_levels(Context *context, const RealGraph *graph, int32_t *labels) {
    const Phase outer = enter_phase(context, PHASE_SEARCH);
    Arena arena = {0};
    Chain chain = {0};
    int32_t *found = ARENA_NEW(&arena, int32_t, graph->n);
    real_mover_allocate(&chain.mover, &arena, context, graph->n, levels_stream(context, 0, CHAINS));
    /* Under repulsion each join changes the gain of all its edges, and greed builds poor giants. */
    if (found)
        fill_identity(found, graph->n);
    bool allocated =
        !arena.failed && (graph->repulsion > 0 || contract_greedily(context, graph, found));
    for (int cycle = 0; allocated && cycle < START_CYCLES; cycle++)
        allocated = run_cycle(&chain, graph, found, 0);
    if (allocated)
        finish(&chain, graph, found, found, labels);
    arena_free(&arena);
    (void)enter_phase(context, outer);
    return check_memory(context, allocated);
}

/* Repulsion limits the clusters' sizes, so two good ways of cutting a graph can be far apart, with
 * no good one between them. */
static bool try_fresh_starts(Chain *chain, const RealGraph *graph, int64_t work, int32_t *labels) {
    RealMover *mover = &chain->mover;
    int32_t *fresh = calloc((size_t)graph->n + 1, sizeof *fresh);
    const int sweeps = chain->sweeps;
    bool allocated = fresh;
    chain->sweeps = FRESH_SWEEPS;
    while (allocated && mover->work <= work && !should_stop(mover->context)) {
        fill_identity(fresh, graph->n);
        for (int cycle = 0; allocated && cycle < FRESH_CYCLES; cycle++)
            allocated = run_cycle(chain, graph, fresh, 0);
        count_clusters(mover, graph, labels, 1);
        take_gains(mover, graph, labels, fresh);
        count_clusters(mover, graph, labels, -1);
    }
    chain->sweeps = sweeps;
    free(fresh);
    return allocated;
}

Status improve_by_levels(Context *context, const RealGraph *graph, uint32_t round, int64_t work,
                         int32_t *labels) {
    const Phase outer = enter_phase(context, PHASE_SEARCH);
    Arena arena = {0};
    Chain chains[CHAINS];
    int32_t *found[CHAINS];
    for (uint32_t i = 0; i < CHAINS; i++) {
        real_mover_allocate(&chains[i].mover, &arena, context, graph->n,
                            levels_stream(context, round, i));
        chains[i].mover.next_free = (int32_t)(graph->n + (int64_t)graph->n * i / CHAINS) - 1;
        /* More work goes both into more cycles and into slower ones. */
        chains[i].sweeps = (int)(2 * sqrt((double)work / (double)real_sweep_work(graph))) + 1;
        found[i] = ARENA_COPY(&arena, labels, graph->n);
    }
    const bool starts_afresh =
        graph->repulsion > 0 && work / CHAINS >= FRESH_START_WORK * real_sweep_work(graph);
    bool allocated = !arena.failed;
#pragma omp parallel for num_threads(MIN(thread_count(context), CHAINS)) if (work > PARALLEL_WORK) reduction(&& : allocated)
    for (int i = 0; i < CHAINS; i++) {
        if (!arena.failed && allocated && i == 1 && starts_afresh)
            allocated = try_fresh_starts(&chains[i], graph, work / CHAINS * 3 / 4, found[i]);
        while (!arena.failed && allocated && chains[i].mover.work <= work / CHAINS &&
               !should_stop(context))
            allocated = run_cycle(&chains[i], graph, found[i], 0);
    }
    if (allocated)
        finish(&chains[0], graph, found[0], found[1], labels);
    arena_free(&arena);
    (void)enter_phase(context, outer);
    return check_memory(context, allocated);
}
