#include "lp/neighbourhood.h"

#include "model/quotas.h"

#include <math.h>
#include <string.h>

enum { FINE_GRID_SIZE = 4096, MAX_CONNECTED = 160 };

void neighbourhood_allocate(Neighbourhood *near, Arena *arena, int32_t n, const Cuts *cuts,
                            int32_t most_cuts) {
    const int32_t most = MIN(n, MAX_LOCAL_VERTICES);
    *near = (Neighbourhood){.vertex = ARENA_NEW(arena, int32_t, most),
                            .size = ARENA_NEW(arena, double, most),
                            .dual = ARENA_NEW(arena, double, most),
                            .grid = 1.0 / (1 << DUAL_BITS),
                            .cuts = cuts,
                            .is_odd = ARENA_NEW(arena, bool, most_cuts),
                            .local = ARENA_NEW(arena, int32_t, n),
                            .common = ARENA_NEW(arena, int32_t, n),
                            .touched = ARENA_NEW(arena, int32_t, n + 1),
                            .ranked = ARENA_NEW(arena, Ranked, n)};
}

// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a declaration
#define FOR_ARCS_AFTER(arc, graph, u, limit)                                                       \
    for (const Arc *arc = (graph)->arcs + (graph)->start[(u) + 1],                                 \
                   *arc##_first = (graph)->arcs + (graph)->start[u];                               \
         (arc) != arc##_first && (--(arc))->to > (limit);)
// NOLINTEND(bugprone-macro-parentheses)

/* Sets common[v] to 1 plus an upper bound on the size of v's later common neighbours with the
 * root, less `*uncounted`; returns how many vertices it touched. */
static int32_t count_common(Neighbourhood *near, const Graph *graph, int32_t root,
                            int32_t *uncounted) {
    /* A non-neighbour needs common neighbours of size over 1, so it is reached without the
     * neighbour of highest degree. That keeps the leaves of a hub cheap. */
    int32_t hub = -1, touched = 0;
    FOR_ARCS_AFTER(arc, graph, root, root) {
        near->common[near->touched[touched++] = arc->to] = 1;
        if (graph->size[arc->to] == 1 && (hub < 0 || degree(graph, arc->to) > degree(graph, hub)))
            hub = arc->to;
    }
    const int32_t neighbours = touched;
    if (hub >= 0 && degree(graph, hub) < 8 * neighbours)
        hub = -1;
    for (int32_t i = 0; i < neighbours; i++) {
        const int32_t middle = near->touched[i], size = graph->size[middle];
        if (middle == hub)
            continue;
        FOR_ARCS_AFTER(arc, graph, middle, root) {
            const int32_t before = near->common[arc->to];
            if (!before)
                near->touched[touched++] = arc->to;
            near->common[arc->to] = before + !before + size;
            near->work++;
        }
    }
    *uncounted = hub;
    return touched;
}

/* Adding the conditions of v and the root, per unit of size, leaves only their common neighbours.
 */
static bool may_share_set(const Graph *graph, const double *dual, int32_t root, int32_t v,
                          int32_t lift, int32_t common) {
    const double root_size = graph->size[root], size = graph->size[v];
    const double most =
        2 * root_size * size * common + (lift - root_size * size) * (root_size + size);
    return most > (dual[v] * root_size + dual[root] * size) * (1 - 0x1p-40);
}

static void choose_vertices(Neighbourhood *near, const Graph *graph, const double *dual,
                            int32_t root) {
    int32_t hub = -1, count = 0;
    near->is_partial = false;
    const int32_t touched = count_common(near, graph, root, &hub);
    const Arc *arc = graph->arcs + graph->start[root + 1];
    for (int32_t i = 0; i < touched; i++) {
        const int32_t v = near->touched[i], common = near->common[v] - 1;
        const bool adjacent = arc != graph->arcs + graph->start[root] && arc[-1].to == v;
        const int32_t lift = adjacent ? (--arc)->lift : 0;
        near->common[v] = 0;
        if (may_share_set(graph, dual, root, v, lift, common) ||
            (hub >= 0 && may_share_set(graph, dual, root, v, lift, common + 1) &&
             pair_lift(graph, hub, v) > 0))
            near->ranked[count++] =
                (Ranked){adjacent ? -1e9 : dual[v] / graph->size[v] - 2 * common, v};
    }
    const int32_t room = MAX_LOCAL_VERTICES - 1;
    if (count > room) {
        select_ranked(near->ranked, count, room);
        near->is_partial = true;
    }
    near->vertex[0] = root;
    for (near->count = 1; near->count <= MIN(count, room); near->count++)
        near->vertex[near->count] = near->ranked[near->count - 1].item;
    near->work += 20 + 6 * (int64_t)touched;
}

/* Breadth first along the positive pairs, as far as an allowed set can reach. */
static void choose_connected(Neighbourhood *near, const Graph *graph, int32_t root, int32_t most) {
    near->is_partial = false;
    near->count = 1;
    near->vertex[0] = root;
    for (int32_t done = 0, depth = 0; depth < room_beside(graph, root) && done < near->count;
         depth++)
        for (const int32_t end = near->count; done < end; done++)
            FOR_ARCS_AFTER(arc, graph, near->vertex[done], root) {
                near->work++;
                if (near->local[arc->to] || arc_weight(graph, near->vertex[done], arc) <= 0 ||
                    !is_allowed_pair(graph, root, arc->to) ||
                    !is_allowed_pair(graph, near->vertex[done], arc->to))
                    continue;
                if ((near->is_partial = near->count == most))
                    return;
                near->vertex[near->count] = arc->to;
                near->local[arc->to] = ++near->count;
            }
}

/* Two vertices of one source repel by more than either can gain here. A penalty no larger than
 * that keeps the floats of the tabu search useful. */
static void penalise_sources(Neighbourhood *near, const Graph *graph) {
    for (int32_t i = 0; i < near->count; i++) {
        const int32_t *row = lift_row(near, i);
        int64_t attraction = 1;
        for (int32_t j = 0; j < near->count; j++)
            attraction += MAX(row[j], 0);
        for (int32_t j = 0; j < i; j++)
            if (graph->sources[near->vertex[i]] & graph->sources[near->vertex[j]])
                near->lift.data[(size_t)i * near->stride + j] =
                    near->lift.data[(size_t)j * near->stride + i] =
                        (int32_t)MIN(row[j], -MIN(attraction, max_penalty(graph)));
    }
    near->work += (int64_t)near->count * near->count;
}

void neighbourhood_clear(Neighbourhood *near) {
    for (int32_t i = 0; i < near->count; i++)
        near->local[near->vertex[i]] = 0;
    near->count = 0;
}

bool neighbourhood_fill(Neighbourhood *near, const Graph *graph, const double *dual) {
    near->repulsion = (double)graph->repulsion;
    near->typical_weight = graph->typical_weight;
    near->room = room_beside(graph, near->vertex[0]);
    const size_t stride = (size_t)(near->stride = near->count);
    if (!VECTOR_RESERVE(near->lift, stride * stride + 1))
        return false;
    memset(near->lift.data, 0, stride * stride * sizeof(int32_t));
    for (int32_t i = 0; i < near->count; i++) {
        near->local[near->vertex[i]] = i + 1;
        near->size[i] = graph->size[near->vertex[i]];
        near->dual[i] = dual[near->vertex[i]];
    }
    int32_t *lift = near->lift.data;
    const int32_t *local = near->local;
    int64_t arcs = 0;
    for (size_t i = 0; i < stride; i++) {
        const int32_t u = near->vertex[i];
        /* Arcs that leave the neighbourhood go to a spare entry, so that the loop need not branch.
         */
        FOR_ARCS_AFTER(arc, graph, u, u) {
            const size_t j = (size_t)local[arc->to] - 1, is_inside = -(size_t)(local[arc->to] > 0),
                         spare = stride * stride & ~is_inside;
            const int32_t value = arc->lift;
            lift[((i * stride + j) & is_inside) | spare] = value;
            lift[((j * stride + i) & is_inside) | spare] = value;
            arcs++;
        }
    }
    if (graph->sources)
        penalise_sources(near, graph);
    near->work += arcs + (int64_t)(stride * stride / 8);
    return true;
}

/* Lowering a dual only overstates violations. */
static void round_duals_to_grid(Neighbourhood *near, const Graph *graph) {
    double total_size = 0;
    for (int32_t i = 0; i < near->count; i++)
        total_size += near->size[i];
    near->grid = 1.0 / (1 << DUAL_BITS);
    for (int64_t limit = FINE_GRID_SIZE; !graph->is_weighted && (double)limit < total_size;
         limit *= 2)
        near->grid *= 4;
    near->is_partial |= near->grid > 1;
    for (int32_t i = 0; i < near->count; i++) {
        const double most = graph->is_weighted ? MAX_TOTAL_LIFT : near->size[i] * total_size;
        near->dual[i] = floor(MIN(near->dual[i], most) / near->grid) * near->grid;
    }
}

bool neighbourhood_load(Neighbourhood *near, const Graph *graph, const double *dual, int32_t root) {
    neighbourhood_clear(near);
    if (graph->is_weighted)
        choose_connected(near, graph, root, graph->max_size ? MAX_LOCAL_VERTICES : MAX_CONNECTED);
    else
        choose_vertices(near, graph, dual, root);
    if (!neighbourhood_fill(near, graph, dual))
        return false;
    round_duals_to_grid(near, graph);
    return true;
}
