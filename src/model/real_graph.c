#include "model/real_graph.h"

#include "base/partition.h"

static bool allocate(RealGraph *graph, int32_t n, int64_t arcs, double repulsion) {
    *graph = (RealGraph){.n = n, .repulsion = repulsion};
    graph->start = ARENA_NEW(&graph->arena, int64_t, (size_t)n + 1);
    graph->arcs = ARENA_NEW(&graph->arena, RealArc, arcs);
    graph->size = ARENA_NEW(&graph->arena, double, n);
    return !graph->arena.failed;
}

bool real_graph_of(RealGraph *real, const Graph *graph, const Weights *weights) {
    if (!allocate(real, graph->n, arc_count(graph),
                  weights ? -weights->missing : (double)graph->repulsion))
        return false;
    for (int32_t u = 0; u < graph->n; u++) {
        real->size[u] = graph->size[u];
        real->start[u + 1] = graph->start[u + 1];
        FOR_ARCS (arc, graph, u) {
            const double repelled = real->repulsion * graph->size[u] * graph->size[arc->to];
            real->arcs[arc - graph->arcs] = (RealArc){
                arc->to, weights ? true_weight(graph, weights, arc) + repelled : arc->lift};
        }
    }
    return true;
}

bool real_contract(RealGraph *coarse, const RealGraph *graph, const int32_t *group,
                   int32_t groups) {
    Arena arena = {0};
    const Groups members = group_by_label(&arena, group, graph->n, groups);
    int64_t *after = ARENA_NEW(&arena, int64_t, groups), end = 0; /* the last arc to each group */
    const bool allocated =
        allocate(coarse, groups, graph->start[graph->n], graph->repulsion) && !arena.failed;
    for (int32_t g = 0; allocated && g < groups; coarse->start[++g] = end)
        for (int32_t i = members.start[g]; i < members.start[g + 1]; i++) {
            coarse->size[g] += graph->size[members.items[i]];
            FOR_REAL_ARCS (arc, graph, members.items[i]) {
                const int32_t to = group[arc->to];
                if (to == g)
                    continue;
                if (after[to] <= coarse->start[g]) {
                    coarse->arcs[end].to = to;
                    after[to] = ++end;
                }
                coarse->arcs[after[to] - 1].lift += arc->lift;
            }
        }
    arena_free(&arena);
    return allocated;
}
