#include "model/graph.h"

#include <string.h>

static bool allocate_graph(Graph *graph, int32_t n, int64_t arcs, const Graph *like) {
    *graph = (Graph){.n = n,
                     .repulsion = like->repulsion,
                     .is_weighted = like->is_weighted,
                     .typical_weight = like->typical_weight};
    graph->start = ARENA_NEW(&graph->arena, int64_t, (size_t)n + 2);
    graph->arcs = ARENA_NEW(&graph->arena, Arc, arcs + 2 * (int64_t)PREFETCH_ARCS);
    graph->size = ARENA_NEW(&graph->arena, int32_t, n);
    return !graph->arena.failed;
}

void graph_free(Graph *graph) {
    arena_free(&graph->arena);
    *graph = (Graph){0};
}

/* Row u was filled from start[u] up to end[u]; closes the gaps between the rows. */
static void pack_rows(Graph *graph, const int64_t *end) {
    int64_t packed = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        const int64_t count = end[u] - graph->start[u];
        if (packed != graph->start[u])
            memmove(graph->arcs + packed, graph->arcs + graph->start[u],
                    (size_t)count * sizeof(Arc));
        graph->start[u] = packed;
        packed += count;
    }
    graph->start[graph->n] = packed;
}

static void sort_arcs(Arc *arcs, int64_t count) {
    /* Shell sort: short rows are the rule, and it is in place and quick on sorted ones. */
    static const int32_t GAPS[] = {4355427, 860329, 169941, 75529, 33569, 14919, 6631, 2947,
                                   1309,    581,    257,    113,   49,    21,    9,    1};
    int64_t sorted = 1;
    while (sorted < count && arcs[sorted - 1].to <= arcs[sorted].to)
        sorted++;
    for (size_t g = 0; sorted < count && g < COUNT_OF(GAPS); g++)
        for (int64_t gap = GAPS[g], i = gap; i < count; i++) {
            const Arc arc = arcs[i];
            int64_t j = i;
            for (; j >= gap && arcs[j - gap].to > arc.to; j -= gap)
                arcs[j] = arcs[j - gap];
            arcs[j] = arc;
        }
}

/* Sorts row u, adds up its repeats or joins their bits, and drops its loops. Returns the loops'
 * lift. */
static int64_t tidy_row(Graph *graph, int32_t u, bool add_repeats, int64_t *end) {
    sort_arcs(graph->arcs + graph->start[u], degree(graph, u));
    Arc *const first = graph->arcs + graph->start[u], *next = first;
    int64_t loops = 0;
    FOR_ARCS (arc, graph, u) {
        if (arc->to == u)
            loops += arc->lift;
        else if (next == first || next[-1].to != arc->to)
            *next++ = *arc;
        else if (add_repeats) /* only penalties can reach the floor */
            next[-1].lift = (int32_t)MAX((int64_t)next[-1].lift + arc->lift, -INT32_MAX);
        else
            next[-1].lift |= arc->lift;
    }
    *end = next - graph->arcs;
    return loops;
}

/* Fills the rows from `first` to `end`. An arc's lift is a bit for its direction. */
static void place_arcs(const Graph *graph, const int32_t *endpoints, int64_t count, uint32_t first,
                       uint32_t end, uint32_t *filled) {
    enum { BLOCK = 512, AHEAD = 16 };
    for (int64_t base = 0; base < count; base += BLOCK) {
        uint32_t own[BLOCK], place[BLOCK];
        int found = 0;
        for (int64_t i = base; i < MIN(base + BLOCK, count); i++) {
            own[found] = (uint32_t)i;
            found += (uint32_t)endpoints[i] - first < end - first;
        }
        for (int i = 0; i < found; i++) {
            __builtin_prefetch(&filled[endpoints[own[MIN(i + AHEAD, found - 1)]]]);
            place[i] = filled[endpoints[own[i]]]++;
        }
        for (int i = 0; i < found; i++) {
            __builtin_prefetch(&graph->arcs[place[MIN(i + AHEAD, found - 1)]], 1);
            graph->arcs[place[i]] = (Arc){endpoints[own[i] ^ 1], 1 << own[i] % 2};
        }
    }
}

bool graph_from_arcs(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges, int threads,
                     int64_t *both_ways) {
    Arena arena = {0};
    uint32_t *filled =
        ARENA_NEW(&arena, uint32_t, n); /* narrow, so that more of it stays in cache */
    int64_t *end = ARENA_NEW(&arena, int64_t, n), both = 0;
    const bool allocated =
        allocate_graph(graph, n, 2 * edges, &(Graph){.repulsion = 1, .typical_weight = 1}) &&
        !arena.failed;
    if (allocated) {
        for (int64_t i = 0; i < 2 * edges; i++)
            filled[endpoints[i]]++;
        for (int32_t u = 0; u < n; u++) {
            graph->start[u + 1] = graph->start[u] + filled[u];
            graph->size[u] = 1;
            filled[u] = (uint32_t)graph->start[u];
        }
        /* Every thread reads all the endpoints, so more than a few gain nothing. */
        const int64_t shares = edges > 100000 ? MIN(threads, 4) : 1;
#pragma omp parallel for num_threads(shares) reduction(+ : both)
        for (int64_t share = 0; share < shares; share++) {
            const int32_t first = (int32_t)(n * share / shares),
                          last = (int32_t)(n * (share + 1) / shares);
            place_arcs(graph, endpoints, 2 * edges, (uint32_t)first, (uint32_t)last, filled);
            for (int32_t u = first; u < last; u++) {
                (void)tidy_row(graph, u, false, &end[u]);
                for (int64_t i = graph->start[u]; i < end[u]; i++) {
                    both += graph->arcs[i].lift == 3;
                    graph->arcs[i].lift = PLUS_EDGE_LIFT;
                }
            }
        }
        pack_rows(graph, end);
        graph->singleton_cost = arc_count(graph) / 2;
    }
    *both_ways = both / 2;
    arena_free(&arena);
    return allocated;
}

bool graph_from_edges(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges) {
    int64_t both_ways = 0;
    return graph_from_arcs(graph, n, endpoints, edges, 1, &both_ways);
}

bool graph_contract(Graph *result, const Graph *graph, const int32_t *group, int32_t groups) {
    Arena arena = {0};
    int64_t *end = ARENA_NEW(&arena, int64_t, groups);
    const bool allocated = allocate_graph(result, groups, arc_count(graph), graph) && !arena.failed;
    if (allocated) {
        int64_t inner_lift = 0, inner_pairs = 0;
        for (int32_t u = 0; u < graph->n; u++) {
            result->start[group[u] + 1] += degree(graph, u);
            inner_pairs += (int64_t)result->size[group[u]] * graph->size[u];
            result->size[group[u]] += graph->size[u];
        }
        for (int32_t g = 0; g < groups; g++) {
            end[g] = result->start[g];
            result->start[g + 1] += result->start[g];
        }
        for (int32_t u = 0; u < graph->n; u++) {
            Arc *next = result->arcs + end[group[u]];
            end[group[u]] += degree(graph, u);
            FOR_ARCS (arc, graph, u) {
                __builtin_prefetch(&group[arc_ahead(arc, 1)->to]);
                *next++ = (Arc){group[arc->to], arc->lift};
            }
        }
        for (int32_t g = 0; g < groups; g++)
            inner_lift += tidy_row(result, g, true, &end[g]);
        pack_rows(result, end);
        result->singleton_cost =
            graph->singleton_cost - (inner_lift / 2 - graph->repulsion * inner_pairs);
    }
    arena_free(&arena);
    return allocated;
}

bool graph_induce(Graph *result, const Graph *graph, const int32_t *vertices, int32_t count,
                  int32_t *local) {
    int64_t arcs = 0, positive = 0;
    for (int32_t i = 0; i < count; i++)
        arcs += MIN(degree(graph, vertices[i]), count);
    if (!allocate_graph(result, count, arcs, graph))
        return false;
    for (int32_t i = 0; i < count; i++)
        local[vertices[i]] = i;
    arcs = 0;
    for (int32_t i = 0; i < count; i++) {
        FOR_ARCS (arc, graph, vertices[i]) {
            __builtin_prefetch(&local[arc_ahead(arc, 1)->to]);
            __builtin_prefetch(&graph->size[arc_ahead(arc, 1)->to]);
            if (local[arc->to] < 0)
                continue;
            result->arcs[arcs++] = (Arc){local[arc->to], arc->lift};
            positive += MAX(arc_weight(graph, vertices[i], arc), 0);
        }
        result->start[i + 1] = arcs;
        result->size[i] = graph->size[vertices[i]];
    }
    for (int32_t i = 0; i < count; i++)
        local[vertices[i]] = -1;
    result->singleton_cost = positive / 2;
    return true;
}

bool graph_branch(Graph *result, const Graph *graph, int32_t u, int32_t v, int32_t penalty,
                  int32_t *map) {
    for (int32_t w = 0; w < graph->n; w++)
        map[w] = penalty || w < u ? w : (w == u ? v : w) - 1;
    if (!graph_contract(result, graph, map, graph->n - !penalty))
        return false;
    if (penalty) {
        Arc *arc = find_arc(result, u, v);
        find_arc(result, v, u)->lift = arc->lift =
            (int32_t)MAX((int64_t)arc->lift - penalty, -INT32_MAX);
    }
    return true;
}

Status require_unweighted(Context *context, const Graph *graph, const char *what) {
    if (graph->is_weighted)
        return fail(context, CCLP_ERROR_INPUT,
                    "%s is defined for weights of +1 and -1 only, and this graph has others", what);
    return CCLP_OK;
}

int64_t positive_weight(const Graph *graph, int32_t u) {
    int64_t total = 0;
    FOR_ARCS (arc, graph, u) {
        total += MAX(arc_weight(graph, u, arc), 0);
    }
    return total;
}

int64_t set_gain(const Graph *graph, const int32_t *members, int32_t count) {
    int64_t gain = 0, size = 0;
    for (int32_t i = 0; i < count; i++) {
        const int32_t u = members[i];
        gain -= graph->repulsion * size * graph->size[u];
        size += graph->size[u];
        if (degree(graph, u) > 8 * i) {
            for (int32_t j = 0; j < i; j++)
                gain += pair_lift(graph, u, members[j]);
            continue;
        }
        int32_t j = 0;
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                break;
            while (members[j] < arc->to)
                j++;
            gain += members[j] == arc->to ? arc->lift : 0;
        }
    }
    return gain;
}

int64_t clustering_gain(const Graph *graph, const int32_t *labels, int32_t *scratch) {
    int32_t *cluster_size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    int64_t lift = 0, pairs = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        pairs += (int64_t)cluster_size[labels[u]] * graph->size[u];
        cluster_size[labels[u]] += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            __builtin_prefetch(&labels[arc_ahead(arc, 1)->to]);
            lift += labels[arc->to] == labels[u] ? arc->lift : 0;
        }
    }
    return lift / 2 - graph->repulsion * pairs;
}
