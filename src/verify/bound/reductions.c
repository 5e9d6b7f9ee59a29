#include "verify/bound/reductions.h"

#include <string.h>

typedef struct {
    const Graph *graph;
    bool closed; /* whether a vertex counts as its own neighbour */
} Ordering;

typedef struct {
    const Arc *arc, *end;
    int32_t self; /* still to come, or INT32_MAX */
} Neighbours;

static int32_t next_neighbour(Neighbours *list) {
    if (list->arc < list->end && list->arc->to < list->self)
        return (list->arc++)->to;
    const int32_t self = list->self;
    list->self = INT32_MAX;
    return self;
}

static int compare_neighbours(const void *first, const void *second, void *ordering) {
    const Graph *graph = ((const Ordering *)ordering)->graph;
    Neighbours lists[2];
    for (int i = 0; i < 2; i++) {
        const int32_t u = *(const int32_t *)(i ? second : first);
        lists[i] = (Neighbours){graph->arcs + graph->start[u], graph->arcs + graph->start[u + 1],
                                ((const Ordering *)ordering)->closed ? u : INT32_MAX};
    }
    for (;;) {
        const int32_t a = next_neighbour(&lists[0]), b = next_neighbour(&lists[1]);
        if (a != b || a == INT32_MAX)
            return (a > b) - (a < b);
    }
}

/* Gives vertices with equal neighbourhoods the same `twin`. */
static void classify(const Graph *graph, bool closed, int32_t *order, int32_t *twin) {
    Ordering ordering = {graph, closed};
    fill_identity(order, graph->n);
    qsort_r(order, (size_t)graph->n, sizeof *order, compare_neighbours, &ordering);
    for (int32_t i = 0; i < graph->n; i++)
        twin[order[i]] = i && compare_neighbours(order + i - 1, order + i, &ordering) == 0
                             ? twin[order[i - 1]]
                             : order[i];
}

static void check_atoms(Checker *checker, const Graph *graph, const int32_t *atom, int32_t *size) {
    for (int32_t u = 0; u < graph->n; u++)
        size[atom[u]]++;
    for (int32_t u = 0; u < graph->n; u++) {
        int64_t difference = size[atom[u]] - 1;
        FOR_ARCS (arc, graph, u) {
            difference += atom[arc->to] == atom[u] ? -1 : 1;
        }
        if (size[atom[u]] > 1 && 10 * difference >= size[atom[u]])
            reject(checker, "vertex %d differs too much from its atom", u);
    }
}

Status check_reductions(Checker *checker, const Graph *graph, const int32_t *atom,
                        const int32_t *node, const bool *spare) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    int32_t *count = ARENA_NEW(&arena, int32_t, n), *order = ARENA_NEW(&arena, int32_t, n),
            *twin = ARENA_NEW(&arena, int32_t, n);
    int32_t *joined = ARENA_NEW(&arena, int32_t, n), *in_atom = ARENA_NEW(&arena, int32_t, n),
            *in_node = ARENA_NEW(&arena, int32_t, n);
    const bool allocated = !arena.failed;
    if (allocated) {
        check_atoms(checker, graph, atom, count);
        classify(graph, true, order, twin);
        fill_identity(joined, n);
        for (int32_t u = 0; u < n; u++)
            in_atom[atom[u]] = in_node[node[u]] = u;
        for (int32_t u = 0; u < n; u++) {
            unite(joined, u, twin[u]);
            unite(joined, u, in_atom[atom[u]]);
        }
        classify(graph, false, order, twin);
        memset(count, 0, (size_t)n * sizeof *count);
        for (int32_t u = 0; u < n; u++)
            count[twin[u]] += !spare[u];
        for (int32_t u = 0; u < n; u++) {
            if (find_root(joined, u) != find_root(joined, in_node[node[u]]))
                reject(checker, "no twins or atoms join vertex %d to the rest of its node", u);
            if (spare[u] && count[twin[u]] < degree(graph, u))
                reject(checker, "vertex %d has too few twins to be spare", u);
        }
    }
    return check_memory(checker->context, allocated);
}
