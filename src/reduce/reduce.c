#include "reduce/reduce.h"

#include "reduce/atoms.h"
#include "reduce/locality.h"
#include "reduce/twins.h"

/* Fills `node` with the contracted vertices, and `alone` for those of them set aside. */
static bool find_nodes(Context *context, const Graph *graph, const int32_t *labels,
                       Reduction *reduction, bool *alone, Arena *arena) {
    const int32_t n = graph->n;
    int32_t *node = reduction->node, *twin = ARENA_NEW(arena, int32_t, n),
            *seen = ARENA_NEW(arena, int32_t, n);
    reduction->atom = ARENA_NEW(&reduction->arena, int32_t, n);
    if (arena->failed || reduction->arena.failed ||
        !find_atoms(context, graph, labels, reduction->atom) ||
        !find_twins(context, graph, true, twin))
        return false;
    for (int32_t u = 0; u < n; u++) {
        unite(node, u, twin[u]);
        unite(node, u, reduction->atom[u]);
    }
    reduction->node_count = label_forest(node, n);
    if (!find_twins(context, graph, false, twin))
        return false;
    /* A surplus twin is alone in an optimum, so it is in no atom and is a node by itself. */
    for (int32_t u = 0; u < n; u++)
        if (seen[twin[u]]++ >= degree(graph, u)) {
            alone[node[u]] = true;
            if (!VECTOR_PUSH(reduction->spare, u))
                return false;
        }
    return true;
}

/* Repeatedly takes a vertex of least remaining degree (Batagelj and Zaversnik, 2003). */
static int32_t *degeneracy_order(const Graph *graph, Arena *arena) {
    typedef struct {
        int32_t left, position;
    } Place;
    const int32_t n = graph->n;
    int32_t *degrees = ARENA_NEW(arena, int32_t, n);
    Place *place = ARENA_NEW(arena, Place, n);
    if (arena->failed)
        return NULL;
    for (int32_t u = 0; u < n; u++)
        degrees[u] = degree(graph, u);
    const Groups bins = group_by_label(arena, degrees, n, n);
    if (arena->failed)
        return NULL;
    for (int32_t i = 0; i < n; i++)
        place[bins.items[i]] = (Place){degrees[bins.items[i]], i};
    for (int32_t i = 0; i < n; i++) {
        /* The next few in line seldom change, so their rows can be fetched ahead. */
        __builtin_prefetch(&graph->start[bins.items[MIN(i + 8, n - 1)]]);
        __builtin_prefetch(&graph->arcs[graph->start[bins.items[MIN(i + 4, n - 1)]]]);
        FOR_ARCS (arc, graph, bins.items[MIN(i + 1, n - 1)]) {
            __builtin_prefetch(&place[arc->to]);
        }
        FOR_ARCS (arc, graph, bins.items[i]) {
            Place *own = &place[arc->to];
            if (own->position <= i)
                continue;
            const int32_t front = MAX(bins.start[own->left], i + 1), other = bins.items[front];
            __builtin_prefetch(&place[bins.items[MIN(front + 4, n - 1)]]);
            bins.start[own->left--] = front + 1;
            bins.items[place[other].position = own->position] = other;
            bins.items[own->position = front] = arc->to;
        }
    }
    return bins.items;
}

/* Exact pricing wants a degeneracy order, but cannot serve a large graph without repulsion. The
 * methods that can run twice as fast when neighbours lie close. */
enum { MANY_NODES = 4096 };
static int32_t *local_order(const Graph *graph, Arena *arena) {
    int32_t *place = ARENA_NEW(arena, int32_t, graph->n),
            *order = ARENA_NEW(arena, int32_t, graph->n);
    arena->failed = arena->failed || !order_for_locality(graph, place);
    for (int32_t u = 0; !arena->failed && u < graph->n; u++)
        order[place[u]] = u;
    return order;
}

/* Numbers the components of two or more nodes by size; every other node gets their count. */
static int32_t rank_components(const Graph *graph, const double *signs, const bool *alone,
                               int32_t *part, Arena *arena) {
    const int32_t n = graph->n;
    fill_identity(part, n);
    for (int32_t u = 0; u < n; u++)
        FOR_ARCS (arc, graph, u) {
            __builtin_prefetch(&part[arc_ahead(arc, 1)->to]);
            __builtin_prefetch(&graph->size[arc_ahead(arc, 1)->to]);
            if (arc->to > u && !alone[u] && !alone[arc->to] &&
                (signs ? signs[arc - graph->arcs] > 0 : arc_weight(graph, u, arc) > 0))
                unite(part, u, arc->to);
        }
    const int32_t components = label_forest(part, n);
    int32_t *size = ARENA_NEW(arena, int32_t, components),
            *rank = ARENA_NEW(arena, int32_t, components);
    for (int32_t u = 0; !arena->failed && u < n; u++)
        size[part[u]]++;
    const Groups by_size =
        arena->failed ? (Groups){0} : group_by_label(arena, size, components, n + 2);
    if (arena->failed)
        return 0;
    const int32_t single = by_size.start[2];
    for (int32_t i = 0; i < components; i++)
        rank[by_size.items[i]] = i < single ? components - single : i - single;
    for (int32_t u = 0; u < n; u++)
        part[u] = rank[part[u]];
    return components - single;
}

/* Renumbers the nodes part by part; `*graph` becomes the renumbered graph, held in `owned`. */
static bool arrange(const Graph **graph, Graph *owned, const double *signs, const bool *alone,
                    int32_t vertices, Reduction *reduction, Arena *arena) {
    const int32_t n = (*graph)->n;
    int32_t *order = ((*graph)->repulsion || n < MANY_NODES ? degeneracy_order
                                                            : local_order)(*graph, arena),
            *part = ARENA_NEW(arena, int32_t, n);
    int32_t *part_in_order = ARENA_NEW(arena, int32_t, n), *renamed = ARENA_NEW(arena, int32_t, n);
    const int32_t parts = arena->failed ? 0 : rank_components(*graph, signs, alone, part, arena);
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < n; i++)
        part_in_order[i] = part[order[i]];
    const Groups groups = group_by_label(&reduction->arena, part_in_order, n, parts + 1);
    reduction->parts = ARENA_NEW(&reduction->arena, Graph, parts);
    if (reduction->arena.failed)
        return false;
    reduction->first = groups.start;
    reduction->part_count = parts;
    for (int32_t i = 0; i < n; i++)
        renamed[order[groups.items[i]]] = i;
    for (int32_t u = 0; u < vertices; u++)
        reduction->node[u] = renamed[reduction->node[u]];
    Graph arranged;
    const bool allocated = graph_contract(&arranged, *graph, renamed, n);
    graph_free(owned);
    *owned = arranged;
    *graph = owned;
    return allocated;
}

static bool reduce(Context *context, const Graph *graph, const int32_t *labels, const double *signs,
                   Reduction *reduction, Graph *owned, Arena *arena) {
    const int32_t n = reduction->node_count = graph->n;
    bool *alone = ARENA_NEW(arena, bool, n);
    int32_t *nodes = ARENA_NEW(arena, int32_t, n), *local = ARENA_NEW(arena, int32_t, n);
    reduction->node = ARENA_NEW(&reduction->arena, int32_t, n);
    if (arena->failed || reduction->arena.failed)
        return false;
    fill_identity(reduction->node, n);
    if (labels && !find_nodes(context, graph, labels, reduction, alone, arena))
        return false;
    if (labels && should_stop(context))
        return true;
    if (reduction->node_count < n) {
        if (!graph_contract(owned, graph, reduction->node, reduction->node_count))
            return false;
        graph = owned;
    }
    reduction->singleton_cost = graph->singleton_cost;
    if (labels && should_stop(context))
        return true;
    if (!arrange(&graph, owned, signs, alone, n, reduction, arena))
        return false;
    for (int32_t u = 0; u < n; u++) {
        nodes[u] = u;
        local[u] = -1;
    }
    const int32_t *first = reduction->first;
    if (labels && should_stop(context))
        return true;
    for (int32_t p = 0; p < reduction->part_count; p++)
        if (!graph_induce(&reduction->parts[p], graph, nodes + first[p], first[p + 1] - first[p],
                          local))
            return false;
    return true;
}

static Status reduce_in_phase(Context *context, const Graph *graph, const int32_t *labels,
                              const double *signs, Reduction *reduction) {
    IN_PHASE(context, PHASE_REDUCTION);
    *reduction = (Reduction){0};
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(graph_free) Graph owned = {0};
    const bool allocated = reduce(context, graph, labels, signs, reduction, &owned, &arena);
    return check_memory(context, allocated);
}

Status reduce_graph(Context *context, const Graph *graph, const int32_t *labels,
                    Reduction *reduction) {
    return reduce_in_phase(context, graph, labels, NULL, reduction);
}

Status split_by_signs(Context *context, const Graph *graph, const double *signs,
                      Reduction *reduction) {
    return reduce_in_phase(context, graph, NULL, signs, reduction);
}

void reduction_free(Reduction *reduction) {
    for (int32_t p = 0; p < reduction->part_count; p++)
        graph_free(&reduction->parts[p]);
    VECTOR_FREE(reduction->spare);
    arena_free(&reduction->arena);
}
