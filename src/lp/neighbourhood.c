#include "lp/neighbourhood.h"

#include <math.h>
#include <string.h>

enum { FINE_GRID_SIZE = 4096 };

void neighbourhood_allocate(Neighbourhood *near, Arena *arena, int32_t n) {
    const int32_t most = MIN(n, MAX_LOCAL_VERTICES);
    *near = (Neighbourhood){.vertex = ARENA_NEW(arena, int32_t, most),
                            .size = ARENA_NEW(arena, double, most),
                            .dual = ARENA_NEW(arena, double, most),
                            .local = ARENA_NEW(arena, int32_t, n),
                            .common = ARENA_NEW(arena, int32_t, n),
                            .touched = ARENA_NEW(arena, int32_t, n)};
}

#define FOR_ARCS_AFTER(arc, graph, u, limit)                                                       \
    for (const Arc *arc = (graph)->arcs + (graph)->start[(u) + 1], *arc##_first = (graph)->arcs + (graph)->start[u]; \
         (arc) != arc##_first && (--(arc))->to > (limit);)

/* Sets common[v] to 1 plus an upper bound on the size of v's later common neighbours with the
 * root, less `*uncounted`; returns how many vertices it touched. */
static int32_t count_common(Neighbourhood *near, const Graph *graph, int32_t root, int32_t *uncounted) {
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

/* Adding the conditions of v and the root, per unit of size, leaves only their common neighbours. */
static bool may_share_set(const Graph *graph, const double *dual, int32_t root, int32_t v,
                          int32_t lift, int32_t common) {
    const double root_size = graph->size[root], size = graph->size[v];
    const double most = 2 * root_size * size * common + (lift - root_size * size) * (root_size + size);
    return most > (dual[v] * root_size + dual[root] * size) * (1 - 0x1p-40);
}

static void choose_vertices(Neighbourhood *near, const Graph *graph, const double *dual, int32_t root) {
    int32_t hub = -1;
    const int32_t touched = count_common(near, graph, root, &hub);
    const Arc *arc = graph->arcs + graph->start[root + 1];
    near->vertex[0] = root;
    near->count = 1;
    near->too_large = false;
    for (int32_t i = 0; i < touched; i++) {
        const int32_t v = near->touched[i], common = near->common[v] - 1;
        const bool adjacent = arc != graph->arcs + graph->start[root] && arc[-1].to == v;
        const int32_t lift = adjacent ? (--arc)->lift : 0;
        near->common[v] = 0;
        if (!may_share_set(graph, dual, root, v, lift, common + (hub >= 0)) ||
            !(may_share_set(graph, dual, root, v, lift, common) || pair_lift(graph, hub, v) > 0))
            continue;
        if (near->count == MAX_LOCAL_VERTICES)
            near->too_large = true;
        else
            near->vertex[near->count++] = v;
    }
    near->work += 20 + 3 * (int64_t)touched;
}

bool neighbourhood_load(Neighbourhood *near, const Graph *graph, const double *dual, int32_t root) {
    for (int32_t i = 0; i < near->count; i++)
        near->local[near->vertex[i]] = 0;
    choose_vertices(near, graph, dual, root);
    const size_t stride = (size_t)(near->stride = near->count);
    if (!VECTOR_RESERVE(near->lift, stride * stride))
        return false;
    memset(near->lift.data, 0, stride * stride * sizeof(int32_t));
    double total_size = 0;
    for (int32_t i = 0; i < near->count; i++) {
        near->local[near->vertex[i]] = i + 1;
        total_size += near->size[i] = graph->size[near->vertex[i]];
    }
    near->grid = 1.0 / (1 << DUAL_BITS);
    for (int64_t limit = FINE_GRID_SIZE; (double)limit < total_size; limit *= 2)
        near->grid *= 4;
    near->too_large |= near->grid > 1;
    for (size_t i = 0; i < stride; i++) {
        const int32_t u = near->vertex[i];
        /* Lowering a dual only overstates violations. */
        near->dual[i] = floor(MIN(dual[u], near->size[i] * total_size) / near->grid) * near->grid;
        FOR_ARCS_AFTER(arc, graph, u, u) {
            const size_t j = (size_t)near->local[arc->to];
            if (j)
                near->lift.data[i * stride + j - 1] = near->lift.data[(j - 1) * stride + i] = arc->lift;
            near->work++;
        }
    }
    near->work += (int64_t)(stride * stride / 8);
    return true;
}
