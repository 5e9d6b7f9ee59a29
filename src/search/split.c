#include "search/split.h"

#include "base/partition.h"

#include <math.h>
#include <string.h>

enum { POWER_STEPS = 30, GROWING_SWEEPS = 20, DESCENT_SWEEPS = 30 };
/* Keeping some of the old vector keeps negative eigenvalues from leading. */
static const double MEMORY = 0.3;
static const double HOTTEST = 0.5; /* in small losses */

typedef struct {
    RealMover *mover;
    const RealGraph *graph;
    int32_t *members, count;
    double *x, *product; /* of every vertex; 0 outside the cluster */
} Cluster;

/* Adds W x, at length 1, to a share of x. */
static void power_step(const Cluster *cluster) {
    const RealGraph *graph = cluster->graph;
    double sized = 0, squares = 0;
    for (int32_t i = 0; i < cluster->count; i++)
        sized += graph->size[cluster->members[i]] * cluster->x[cluster->members[i]];
    int64_t work = 0;
#pragma omp parallel for num_threads(cluster->mover->threads) schedule(dynamic, 512) reduction(+ : work) if (cluster->count > 4096)
    for (int32_t i = 0; i < cluster->count; i++) {
        const int32_t u = cluster->members[i];
        double product = -graph->repulsion * graph->size[u] * sized;
        FOR_REAL_ARCS (arc, graph, u) {
            product += arc->lift * cluster->x[arc->to];
        }
        cluster->product[i] = product;
        work += 4 + (graph->start[u + 1] - graph->start[u]) / 3;
    }
    for (int32_t i = 0; i < cluster->count; i++)
        squares += cluster->product[i] * cluster->product[i];
    for (int32_t i = 0; i < cluster->count; i++)
        cluster->x[cluster->members[i]] = MEMORY * cluster->x[cluster->members[i]] +
                                          (squares > 0 ? cluster->product[i] / sqrt(squares) : 0);
    cluster->mover->work += work + 100;
}

bool split_cluster(RealMover *mover, const RealGraph *graph, int32_t *labels) {
    Arena arena = {0};
    Cluster cluster = {.mover = mover,
                       .graph = graph,
                       .members = ARENA_NEW(&arena, int32_t, graph->n),
                       .x = ARENA_NEW(&arena, double, graph->n),
                       .product = ARENA_NEW(&arena, double, graph->n)};
    int32_t *trial = ARENA_COPY(&arena, labels, graph->n);
    if (arena.failed) {
        arena_free(&arena);
        return false;
    }
    const int32_t chosen = labels[random_below(&mover->random, graph->n)];
    for (int32_t u = 0; u < graph->n; u++)
        if (labels[u] == chosen)
            cluster.x[cluster.members[cluster.count++] = u] = random_unit(&mover->random) - 0.5;
    const int steps = 3 + random_below(&mover->random, POWER_STEPS);
    for (int step = 0; step < steps && !is_search_over(mover); step++)
        power_step(&cluster);
    count_clusters(mover, graph, labels, 1);
    const int32_t faction = free_cluster(mover);
    const double heat = small_loss(mover, graph, labels) * HOTTEST * random_unit(&mover->random);
    count_clusters(mover, graph, labels, -1);
    int32_t negative = 0;
    for (int32_t i = 0; i < cluster.count; i++)
        negative += cluster.x[cluster.members[i]] < 0;
    for (int32_t i = 0; i < cluster.count; i++)
        if ((cluster.x[cluster.members[i]] < 0) == (2 * negative < cluster.count))
            trial[cluster.members[i]] = faction;
    count_clusters(mover, graph, trial, 1);
    for (int sweep = 0; sweep < GROWING_SWEEPS; sweep++)
        (void)real_sweep(mover, graph, trial, heat * (GROWING_SWEEPS - sweep) / GROWING_SWEEPS);
    real_descend(mover, graph, trial, DESCENT_SWEEPS);
    count_clusters(mover, graph, trial, -1);
    count_clusters(mover, graph, labels, 1);
    take_gains(mover, graph, labels, trial);
    count_clusters(mover, graph, labels, -1);
    arena_free(&arena);
    return true;
}
