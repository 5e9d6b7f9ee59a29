#include "bound/regions.h"

/* The pairs of a region's guests are all listed. They may be this many, and one for each of its
 * arcs.
 */
enum { FREE_GUEST_PAIRS = 400 };

void regions_free(Regions *regions) {
    arena_free(&regions->arena);
    arena_free(&regions->grouping);
}

bool regions_start(Regions *regions, const Graph *graph, const int32_t *labels) {
    const int32_t n = graph->n;
    *regions = (Regions){0};
    regions->region_of = ARENA_NEW(&regions->arena, int32_t, n);
    regions->leader = ARENA_NEW(&regions->arena, int32_t, n);
    regions->local = ARENA_NEW(&regions->arena, int32_t, n);
    Ranked *order = ARENA_NEW(&regions->grouping, Ranked, n);
    if (regions->arena.failed || !order)
        return false;
    /* A lone vertex gains from any guest, so it must come after its neighbours. */
    for (int32_t u = 0; u < n; u++) {
        order[u].item = u;
        order[labels[u]].key -= graph->size[u];
    }
    sort_ranked(order, (size_t)n);
    for (int32_t i = 0; i < n; i++)
        regions->local[order[i].item] = i;
    for (int32_t u = 0; u < n; u++)
        regions->region_of[u] = regions->local[labels[u]];
    for (int32_t u = 0; u < n; u++)
        regions->local[u] = -1;
    fill_identity(regions->leader, n);
    return regions_merge(regions, graph);
}

bool list_region(Regions *regions, const Graph *graph, int32_t region, IntVector *vertices) {
    const int32_t *members = group_items(&regions->members, region);
    bool allocated = true, owns_a_pair = false;
    vertices->size = 0;
    for (int32_t i = 0; allocated && i < group_size(&regions->members, region); i++) {
        allocated = VECTOR_PUSH(*vertices, members[i]);
        FOR_ARCS (arc, graph, members[i]) {
            if (regions->region_of[arc->to] < region || arc_weight(graph, members[i], arc) <= 0)
                continue;
            owns_a_pair = true;
            if (regions->region_of[arc->to] > region && regions->local[arc->to] < 0) {
                allocated = allocated && VECTOR_PUSH(*vertices, arc->to);
                regions->local[arc->to] = allocated ? 0 : -1;
            }
        }
        regions->work += 20 + 2 * (int64_t)degree(graph, members[i]);
    }
    for (size_t i = 0; i < vertices->size; i++)
        regions->local[vertices->data[i]] = -1;
    if (!owns_a_pair)
        vertices->size = 0;
    sort_integers(vertices->data, vertices->size);
    return allocated;
}

/* Whether the pairs of the guests are few, and their lifts keep the graph's total in range. */
static bool do_guests_fit(const Regions *regions, const Graph *graph, int32_t region,
                          const IntVector *vertices) {
    double guests = 0, size = 0, arcs = 0, lift = 0;
    for (size_t i = 0; i < vertices->size; i++) {
        const int32_t u = vertices->data[i];
        if (regions->region_of[u] != region) {
            lift += (double)graph->repulsion * size * graph->size[u];
            size += graph->size[u];
            guests++;
            continue;
        }
        FOR_ARCS (arc, graph, u) {
            lift += abs(arc->lift) * (regions->region_of[arc->to] == region ? 0.5 : 1);
        }
        arcs += degree(graph, u);
    }
    return guests == 0 || (lift <= MAX_TOTAL_LIFT &&
                           (!graph->repulsion || guests * guests <= FREE_GUEST_PAIRS + arcs));
}

static bool regroup(Regions *regions, int32_t n) {
    for (int32_t u = 0; u < n; u++)
        regions->region_of[u] = find_root(regions->leader, regions->region_of[u]);
    arena_free(&regions->grouping);
    regions->members = group_by_label(&regions->grouping, regions->region_of, n, n);
    return !regions->grouping.failed;
}

bool regions_merge(Regions *regions, const Graph *graph) {
    IntVector vertices = {0};
    bool allocated = true;
    for (bool has_changed = true; allocated && has_changed;) {
        has_changed = false;
        allocated = regroup(regions, graph->n);
        for (int32_t region = 0; allocated && region < graph->n; region++) {
            allocated = list_region(regions, graph, region, &vertices);
            if (do_guests_fit(regions, graph, region, &vertices))
                continue;
            has_changed = true;
            for (size_t i = 0; i < vertices.size; i++)
                unite(regions->leader, region, regions->region_of[vertices.data[i]]);
        }
    }
    VECTOR_FREE(vertices);
    return allocated;
}

/* Makes the pairs of two guests weigh 0. Their rows are merged with the list of guests. */
static bool level_guests(const Graph *induced, const IntVector *guests, Graph *result) {
    const size_t levelled = induced->repulsion ? guests->size : 0;
    if (!graph_allocate(result, induced->n, arc_count(induced) + (int64_t)(levelled * levelled),
                        induced))
        return false;
    SCOPED(arena_free) Arena arena = {0};
    bool *is_guest = ARENA_NEW(&arena, bool, induced->n);
    for (size_t i = 0; is_guest && i < guests->size; i++)
        is_guest[guests->data[i]] = true;
    Arc *next = result->arcs;
    for (int32_t u = 0; is_guest && u < induced->n; result->start[++u] = next - result->arcs) {
        result->size[u] = induced->size[u];
        if (result->sources)
            result->sources[u] = induced->sources[u];
        const Arc *arc = induced->arcs + induced->start[u], *end = arc + degree(induced, u);
        for (size_t i = is_guest[u] ? 0 : levelled; i <= levelled; i++) {
            const int32_t guest = i < levelled ? guests->data[i] : induced->n;
            for (; arc < end && arc->to < guest; arc++)
                if (!is_guest[u] || !is_guest[arc->to]) {
                    *next++ = *arc;
                    result->singleton_cost += arc->to > u ? MAX(arc_weight(induced, u, arc), 0) : 0;
                }
            if (i < levelled && guest != u)
                *next++ =
                    (Arc){guest, (int32_t)(induced->repulsion * pair_size(induced, u, guest))};
        }
    }
    return is_guest;
}

bool region_graph(Regions *regions, const Graph *graph, int32_t region, const IntVector *vertices,
                  Graph *result) {
    Graph induced;
    IntVector guests = {0};
    bool allocated =
        graph_induce(&induced, graph, vertices->data, (int32_t)vertices->size, regions->local);
    for (int32_t i = 0; allocated && i < induced.n; i++)
        allocated = regions->region_of[vertices->data[i]] == region || VECTOR_PUSH(guests, i);
    allocated = allocated && level_guests(&induced, &guests, result);
    VECTOR_FREE(guests);
    graph_free(&induced);
    return allocated;
}
