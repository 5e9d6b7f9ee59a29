#include "verify/bound/merging.h"

bool allocate_rows(Graph *graph, int32_t n, int64_t arcs, const Graph *like) {
    *graph = (Graph){.n = n, .max_size = like->max_size};
    graph->sources = like->sources ? ARENA_NEW(&graph->arena, uint64_t, n) : NULL;
    graph->start = ARENA_NEW(&graph->arena, int64_t, (size_t)n + 1);
    graph->size = ARENA_NEW(&graph->arena, int32_t, n);
    graph->arcs = ARENA_NEW(&graph->arena, Arc, arcs);
    return !graph->arena.failed;
}

void add_member(Graph *nodes, int32_t node, const Graph *graph, int32_t u) {
    nodes->size[node] += graph->size[u];
    if (nodes->sources)
        nodes->sources[node] |= graph->sources[u];
}

static void append_arc(Graph *merged, int64_t *end, int32_t from, Arc arc) {
    Arc *next = merged->arcs + end[from];
    if (end[from] > merged->start[from] && next[-1].to == arc.to)
        next[-1].lift = (int32_t)MAX((int64_t)next[-1].lift + arc.lift, -INT32_MAX);
    else
        merged->arcs[end[from]++] = arc;
}

static void close_gaps(Graph *merged, const int64_t *end) {
    int64_t packed = 0;
    for (int32_t a = 0; a < merged->n; a++) {
        const int64_t from = merged->start[a];
        merged->start[a] = packed;
        for (int64_t i = from; i < end[a]; i++)
            merged->arcs[packed++] = merged->arcs[i];
    }
    merged->start[merged->n] = packed;
}

bool merge_vertices(const Graph *graph, const Groups *groups, const int32_t *group_of,
                    int32_t first, int32_t count, Graph *merged, Wide *inner_gain) {
    const int32_t *members = group_items(groups, first), *const last =
                                                             group_items(groups, first + count);
    int64_t arcs = 0;
    for (const int32_t *u = members; u < last; u++)
        arcs += degree(graph, *u);
    int64_t *end = allocate_rows(merged, count, arcs, graph)
                       ? ARENA_NEW(&merged->arena, int64_t, count)
                       : NULL;
    if (!end)
        return false;
    merged->repulsion = graph->repulsion;
    merged->is_weighted = graph->is_weighted;
    *inner_gain = 0;
    for (const int32_t *u = members; u < last; u++) {
        const int32_t a = group_of[*u] - first;
        merged->start[a + 1] += degree(graph, *u);
        *inner_gain -= (Wide)graph->repulsion * merged->size[a] * graph->size[*u];
        add_member(merged, a, graph, *u);
    }
    for (int32_t a = 0; a < count; a++)
        merged->start[a + 1] += end[a] = merged->start[a];
    /* Each arc goes to the row of its far end, so that rows ascend and repeats are neighbours. */
    for (const int32_t *u = members; u < last; u++)
        FOR_ARCS (arc, graph, *u) {
            const int32_t a = group_of[*u] - first, b = group_of[arc->to] - first;
            if (a == b)
                *inner_gain += arc->to > *u ? arc->lift : 0;
            else if (b >= 0 && b < count)
                append_arc(merged, end, b, (Arc){a, arc->lift});
        }
    close_gaps(merged, end);
    return true;
}
