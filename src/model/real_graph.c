#include "model/real_graph.h"

#include "base/partition.h"

#include <string.h>

/* A smaller graph is done before other threads could help. */
enum { THREADED_ARCS = 50000, MAX_SHARES = 64 };

static bool allocate(RealGraph *graph, int32_t n, int64_t arcs, const RealGraph *like) {
    *graph = (RealGraph){.n = n, .repulsion = like->repulsion, .max_size = like->max_size};
    graph->sources = like->sources ? ARENA_NEW(&graph->arena, uint64_t, n) : NULL;
    graph->start = ARENA_NEW(&graph->arena, int64_t, (size_t)n + 1);
    graph->arcs = ARENA_NEW(&graph->arena, RealArc, arcs);
    graph->size = ARENA_NEW(&graph->arena, double, n);
    return !graph->arena.failed;
}

bool real_graph_of(RealGraph *real, const Graph *graph, const Weights *weights, int threads) {
    const RealGraph like = {.repulsion = weights ? -weights->missing : (double)graph->repulsion,
                            .max_size = graph->max_size,
                            .sources = graph->sources};
    if (!allocate(real, graph->n, arc_count(graph), &like))
        return false;
    if (real->sources)
        memcpy(real->sources, graph->sources, (size_t)graph->n * sizeof *real->sources);
#pragma omp parallel for num_threads(threads)                                                      \
    schedule(dynamic, 1024) if (arc_count(graph) > THREADED_ARCS)
    for (int32_t u = 0; u < graph->n; u++) {
        real->size[u] = graph->size[u];
        real->start[u + 1] = graph->start[u + 1];
        FOR_ARCS (arc, graph, u) {
            const double repelled = weights && weights->missing != 0
                                        ? real->repulsion * graph->size[u] * graph->size[arc->to]
                                        : 0;
            real->arcs[arc - graph->arcs] = (RealArc){
                arc->to, weights ? true_weight(graph, weights, arc) + repelled : arc->lift};
        }
    }
    return true;
}

typedef struct {
    const RealGraph *graph;
    const int32_t *group;
    Groups members;
    RealGraph *coarse;
} Contraction;

/* Writes the rows of the groups from `first` to `last`, from the arc `end` on, and where they end.
 * `place` is scratch for each group, all 0 before and after. */
static void contract_rows(const Contraction *job, int32_t first, int32_t last, int64_t end,
                          int32_t *place) {
    const RealGraph *graph = job->graph;
    for (int32_t g = first; g < last; job->coarse->start[++g] = end) {
        RealArc *row = job->coarse->arcs + end;
        int32_t count = 0;
        for (int32_t i = job->members.start[g]; i < job->members.start[g + 1]; i++) {
            __builtin_prefetch(graph->arcs +
                               graph->start[job->members.items[MIN(i + 4, graph->n - 1)]]);
            job->coarse->size[g] += graph->size[job->members.items[i]];
            if (graph->sources)
                job->coarse->sources[g] |= graph->sources[job->members.items[i]];
            FOR_REAL_ARCS (arc, graph, job->members.items[i]) {
                const int32_t to = job->group[arc->to];
                if (to == g)
                    continue;
                if (!place[to]) {
                    row[count] = (RealArc){to, 0};
                    place[to] = ++count;
                }
                row[place[to] - 1].lift += arc->lift;
            }
        }
        for (int32_t i = 0; i < count; i++)
            place[row[i].to] = 0;
        end += count;
    }
}

/* Each thread writes a share of the rows where they are sure to fit. Then the gaps are closed. */
bool real_contract(RealGraph *coarse, const RealGraph *graph, const int32_t *group, int32_t groups,
                   int threads) {
    const int64_t arcs = graph->start[graph->n];
    const int shares = arcs > THREADED_ARCS ? MIN(threads, MAX_SHARES) : 1;
    Arena arena = {0};
    const Contraction job = {graph, group, group_by_label(&arena, group, graph->n, groups), coarse};
    int32_t *place = ARENA_NEW(&arena, int32_t, (size_t)groups * shares),
            first[MAX_SHARES + 1] = {0};
    int64_t offset[MAX_SHARES + 1] = {0};
    if (!allocate(coarse, groups, arcs, graph) || arena.failed) {
        arena_free(&arena);
        return false;
    }
    for (int32_t share = 1, g = 0; share < shares; first[share++] = g)
        for (offset[share] = offset[share - 1]; g < groups && offset[share] < arcs / shares * share;
             g++)
            for (int32_t i = job.members.start[g]; i < job.members.start[g + 1]; i++)
                offset[share] +=
                    graph->start[job.members.items[i] + 1] - graph->start[job.members.items[i]];
    first[shares] = groups;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++)
        contract_rows(&job, first[share], first[share + 1], offset[share],
                      place + (size_t)share * groups);
    for (int share = 1; share < shares; share++) {
        const int64_t end = coarse->start[first[share]];
        for (int32_t g = first[share]; g < first[share + 1]; g++)
            coarse->start[g + 1] -= offset[share] - end;
        memmove(coarse->arcs + end, coarse->arcs + offset[share],
                (size_t)(coarse->start[first[share + 1]] - end) * sizeof(RealArc));
    }
    arena_free(&arena);
    return true;
}
