#include "verify/bound/guests.h"

#include "verify/bound/merging.h"

enum { FREE_PAIRS = 1 << 16 }; /* of guests, beside one for each arc; this bounds the memory */

Status read_regions(Checker *checker, const Graph *graph, const json_t *proof, int32_t count,
                    Guests *guests) {
    *guests = (Guests){.graph = graph, .count = count};
    guests->region_of = ARENA_NEW(&guests->arena, int32_t, graph->n);
    guests->list = ARENA_NEW(&guests->arena, int32_t, graph->n);
    guests->place = ARENA_NEW(&guests->arena, int32_t, graph->n);
    TRY(check_memory(checker->context, !guests->arena.failed));
    TRY(read_indices(checker, proof, "regions", graph->n, count, guests->region_of));
    for (int32_t u = 0; u < graph->n; u++) {
        guests->place[u] = -1;
        FOR_ARCS (arc, graph, u) {
            if (guests->region_of[u] == count && guests->region_of[arc->to] == count &&
                arc_weight(graph, u, arc) > 0)
                reject(checker, "nodes %d and %d attract, but are in no region", u, arc->to);
        }
    }
    guests->members = group_by_label(&guests->arena, guests->region_of, graph->n, count + 1);
    return check_memory(checker->context, !guests->arena.failed);
}

/* Lists the members and the guests in ascending order, and returns how many. */
static int32_t list_nodes(Guests *guests, int32_t region) {
    const Graph *graph = guests->graph;
    int32_t count = 0;
    for (int32_t i = 0; i < group_size(&guests->members, region); i++) {
        const int32_t u = guests->list[count++] = group_items(&guests->members, region)[i];
        FOR_ARCS (arc, graph, u) {
            if (guests->region_of[arc->to] > region && arc_weight(graph, u, arc) > 0 &&
                guests->place[arc->to] < 0) {
                guests->place[arc->to] = 0;
                guests->list[count++] = arc->to;
            }
        }
    }
    sort_integers(guests->list, (size_t)count);
    for (int32_t i = 0; i < count; i++)
        guests->place[guests->list[i]] = i;
    return count;
}

static int compare_arcs(const void *a, const void *b) {
    return ((const Arc *)a)->to - ((const Arc *)b)->to;
}

/* Returns the sum of the row's positive lifts. One that does not fit is cut, but counts in full. */
static Wide fill_row(const Guests *guests, int32_t region, int32_t i, Graph *own) {
    const Graph *graph = guests->graph;
    const int32_t u = guests->list[i];
    const bool is_guest = guests->region_of[u] != region;
    Arc *const first = own->arcs + own->start[i], *next = first;
    Wide total = 0;
    add_member(own, i, graph, u);
    FOR_ARCS (arc, graph, u) {
        if (guests->place[arc->to] >= 0 && (!is_guest || guests->region_of[arc->to] == region)) {
            *next++ = (Arc){guests->place[arc->to], arc->lift};
            total += MAX(arc->lift, 0);
        }
    }
    for (int32_t j = 0; is_guest && graph->repulsion && j < own->n; j++)
        if (j != i && guests->region_of[guests->list[j]] != region) {
            const Wide lift = (Wide)graph->repulsion * pair_size(graph, u, guests->list[j]);
            *next++ = (Arc){j, (int32_t)MIN(lift, INT32_MAX)};
            total += lift;
        }
    if (is_guest)
        qsort(first, (size_t)(next - first), sizeof *first, compare_arcs);
    own->start[i + 1] = next - own->arcs;
    return total;
}

Status build_region(Checker *checker, Guests *guests, int32_t region, Graph *own) {
    const Graph *graph = guests->graph;
    const int32_t count = list_nodes(guests, region);
    const int64_t visitors = graph->repulsion ? count - group_size(&guests->members, region) : 0;
    int64_t arcs = visitors * visitors;
    *own = (Graph){0};
    if (count == 0 || arcs > FREE_PAIRS + arc_count(graph)) {
        reject(checker, "region %d is empty or has too many guests", region);
        return CCLP_OK;
    }
    for (int32_t i = 0; i < count; i++)
        arcs += MIN(degree(graph, guests->list[i]), count);
    TRY(check_memory(checker->context, allocate_rows(own, count, arcs, graph)));
    own->repulsion = graph->repulsion;
    own->is_weighted = graph->is_weighted;
    Wide total = 0;
    for (int32_t i = 0; i < count; i++)
        total += fill_row(guests, region, i, own);
    for (int32_t i = 0; i < count; i++)
        guests->place[guests->list[i]] = -1;
    if (total / 2 > INT32_MAX) /* see merging.h */
        reject(checker, "the guests of region %d are too large", region);
    return CCLP_OK;
}
