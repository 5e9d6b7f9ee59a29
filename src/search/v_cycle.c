#include "search/v_cycle.h"

#include "base/partition.h"

#include <math.h>
#include <string.h>

enum { MAX_DESCENT_SWEEPS = 30, MAX_LEVELS = 30 };
/* An anneal starts between this and 1, in small losses, and cools by the second share. */
static const double COOLEST_START = 0.15, COOLING = 0.75;

/* The clusters are counted. `trial` is scratch for every vertex. */
static void anneal(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps,
                   int32_t *trial) {
    const double hottest =
        small_loss(mover, graph, labels) * pow(COOLEST_START, random_unit(&mover->random));
    memcpy(trial, labels, (size_t)graph->n * sizeof *labels);
    for (int sweep = 0; sweep < sweeps && !is_search_over(mover); sweep++)
        (void)real_sweep(mover, graph, trial, hottest * (1 - COOLING * sweep / sweeps));
    real_descend(mover, graph, trial, MAX_DESCENT_SWEEPS);
    count_clusters(mover, graph, trial, -1);
    count_clusters(mover, graph, labels, 1);
    if (!is_search_over(mover))
        take_gains(mover, graph, labels, trial);
}

static bool run_level(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps,
                      int level);

/* Goes on with the groups as vertices. Each lies within a cluster. */
static bool run_on_groups(RealMover *mover, const RealGraph *graph, int32_t *labels,
                          const int32_t *group, int32_t groups, int sweeps, int level) {
    RealGraph coarse = {0};
    int32_t *coarse_labels = calloc((size_t)groups + 1, sizeof *coarse_labels);
    for (int32_t u = 0; coarse_labels && u < graph->n; u++)
        coarse_labels[group[u]] = labels[u];
    const bool allocated = coarse_labels &&
                           real_contract(&coarse, graph, group, groups, mover->threads) &&
                           run_level(mover, &coarse, coarse_labels, sweeps, level + 1);
    for (int32_t u = 0; allocated && u < graph->n; u++)
        labels[u] = coarse_labels[group[u]];
    mover->work += 2 * real_sweep_work(graph);
    arena_free(&coarse.arena);
    free(coarse_labels);
    return allocated;
}

static bool run_level(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps,
                      int level) {
    int32_t *group = calloc((size_t)graph->n + 1, sizeof *group);
    if (!group)
        return false;
    count_clusters(mover, graph, labels, 1);
    real_descend(mover, graph, labels, MAX_DESCENT_SWEEPS);
    if (sweeps && !is_search_over(mover))
        anneal(mover, graph, labels, sweeps, group);
    count_clusters(mover, graph, labels, -1);
    const int32_t groups = level < MAX_LEVELS && !is_search_over(mover)
                               ? form_groups(mover, graph, labels, group)
                               : graph->n;
    const bool allocated = groups == graph->n || is_search_over(mover) ||
                           run_on_groups(mover, graph, labels, group, groups, sweeps, level);
    free(group);
    return allocated;
}

bool run_v_cycle(RealMover *mover, const RealGraph *graph, int32_t *labels, int sweeps) {
    return run_level(mover, graph, labels, sweeps, 0);
}

bool cross_by_levels(RealMover *mover, const RealGraph *graph, int32_t *labels,
                     const int32_t *other, int sweeps) {
    int32_t *group = calloc((size_t)graph->n + 1, sizeof *group);
    if (!group)
        return false;
    fill_identity(group, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_REAL_ARCS (arc, graph, u) {
            if (arc->to < u && arc->lift > 0 && labels[arc->to] == labels[u] &&
                other[arc->to] == other[u])
                unite(group, u, arc->to);
        }
    if (real_gain(mover, graph, other) > real_gain(mover, graph, labels))
        memcpy(labels, other, (size_t)graph->n * sizeof *labels);
    const bool allocated =
        run_on_groups(mover, graph, labels, group, label_forest(group, graph->n), sweeps, 0);
    free(group);
    return allocated;
}

double real_gain(RealMover *mover, const RealGraph *graph, const int32_t *labels) {
    double lift = 0, pairs = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        pairs += mover->size[labels[u]] * graph->size[u];
        mover->size[labels[u]] += graph->size[u];
        FOR_REAL_ARCS (arc, graph, u) {
            lift += labels[arc->to] == labels[u] ? arc->lift : 0;
        }
    }
    for (int32_t u = 0; u < graph->n; u++)
        mover->size[labels[u]] = 0;
    mover->work += real_sweep_work(graph) / 2;
    return lift / 2 - graph->repulsion * pairs;
}

int32_t number_clusters(RealMover *mover, const RealGraph *graph, int32_t *labels) {
    int32_t count = 0, *number = mover->members, *named = mover->next;
    for (int32_t u = 0; u < graph->n; u++) {
        if (!number[labels[u]]) {
            named[count] = labels[u];
            number[labels[u]] = ++count;
        }
        labels[u] = number[labels[u]] - 1;
    }
    for (int32_t i = 0; i < count; i++)
        number[named[i]] = 0;
    return count;
}

void write_connected(const RealGraph *graph, const int32_t *found, int32_t *labels) {
    fill_identity(labels, graph->n);
    for (int32_t u = 0; u < graph->n; u++)
        FOR_REAL_ARCS (arc, graph, u) {
            if (arc->to < u && arc->lift > 0 && (!found || found[arc->to] == found[u]))
                unite(labels, u, arc->to);
        }
    (void)label_forest(labels, graph->n);
}
