#include "bound/forest.h"

#include "base/partition.h"

/* Hangs each tree from its first vertex. */
static void hang_trees(const Forest *forest, const Network *network, const bool *is_taken,
                       int32_t *stack) {
    for (int32_t root = 0; root < network->n; root++) {
        if (find_root(forest->root, root) != root)
            continue;
        forest->vertices[root] = (TreeVertex){.up = {-1, -1}, .gate = root};
        for (int32_t count = 1, u = stack[0] = root; count--; u = count ? stack[count - 1] : u) {
            const TreeVertex parent = forest->vertices[u];
            forest->root[u] = root;
            for (const Hop *hop = network->hops + network->start[u];
                 hop < network->hops + network->start[u + 1]; hop++)
                if (is_taken[hop->edge] && hop->edge != parent.up.edge)
                    forest->vertices[stack[count++] = hop->to] =
                        (TreeVertex){.up = {u, hop->edge},
                                     .depth = parent.depth + 1,
                                     .gate = forest->target[hop->edge] > 0 ? hop->to : parent.gate};
        }
    }
}

bool grow_forest(const Forest *forest, const Network *network, const CycleEdge *edges,
                 const int32_t *rank, int32_t edge_count, int32_t ranks) {
    SCOPED(arena_free) Arena arena = {0};
    const Groups order = group_by_label(&arena, rank, edge_count, ranks);
    bool *is_taken = ARENA_NEW(&arena, bool, edge_count);
    int32_t *stack = ARENA_NEW(&arena, int32_t, network->n);
    const bool allocated = !arena.failed;
    fill_identity(forest->root, network->n);
    for (int32_t i = 0; allocated && i < order.start[ranks]; i++) {
        const CycleEdge *edge = &edges[order.items[i]];
        if ((is_taken[order.items[i]] =
                 find_root(forest->root, edge->u) != find_root(forest->root, edge->v)))
            unite(forest->root, edge->u, edge->v);
    }
    if (allocated)
        hang_trees(forest, network, is_taken, stack);
    return allocated;
}

/* Climbs from gate to gate, past the edges that had z = 0. */
static bool is_too_long(const Forest *forest, int32_t from, int32_t to, float limit,
                        int64_t *work) {
    const TreeVertex *vertices = forest->vertices;
    int32_t a = vertices[from].gate, b = vertices[to].gate;
    for (int hops = 0; a != b; hops++, *work += 4) {
        int32_t *deeper = vertices[a].depth >= vertices[b].depth ? &a : &b;
        const Hop hop = vertices[*deeper].up;
        if (hops == MAX_PATH || (limit -= MAX(forest->target[hop.edge], 0)) <= 0)
            return true;
        *deeper = vertices[hop.to].gate;
    }
    return false;
}

int path_in_forest(const Forest *forest, int32_t from, int32_t to, float limit,
                   int32_t path[MAX_PATH], int64_t *work) {
    const TreeVertex *vertices = forest->vertices;
    *work += 10;
    if (abs(vertices[from].depth - vertices[to].depth) > MAX_PATH ||
        is_too_long(forest, from, to, limit, work))
        return 0;
    int head = 0, tail = MAX_PATH; /* the two ends climb until they meet */
    for (; from != to; *work += 3) {
        const bool is_from_deeper = vertices[from].depth >= vertices[to].depth;
        const Hop hop = vertices[is_from_deeper ? from : to].up;
        if (head == tail || (limit -= MAX(forest->target[hop.edge], 0)) <= 0)
            return 0;
        path[is_from_deeper ? head++ : --tail] = hop.edge;
        *(is_from_deeper ? &from : &to) = hop.to;
    }
    while (tail < MAX_PATH)
        path[head++] = path[tail++];
    return head;
}
