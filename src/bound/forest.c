#include "bound/forest.h"

#include "base/partition.h"

/* Hangs each tree from its first vertex. */
static void hang_trees(const Forest *forest, const Network *network, const bool *is_taken,
                       int32_t *stack) {
    for (int32_t root = 0; root < network->n; root++) {
        if (find_root(forest->root, root) != root)
            continue;
        forest->up[root] = (Hop){-1, -1};
        forest->depth[root] = 0;
        for (int32_t count = 1, u = stack[0] = root; count--; u = count ? stack[count - 1] : u) {
            forest->root[u] = root;
            for (const Hop *hop = network->hops + network->start[u];
                 hop < network->hops + network->start[u + 1]; hop++)
                if (is_taken[hop->edge] && hop->edge != forest->up[u].edge) {
                    forest->up[hop->to] = (Hop){u, hop->edge};
                    forest->depth[stack[count++] = hop->to] = forest->depth[u] + 1;
                }
        }
    }
}

bool grow_forest(const Forest *forest, const Network *network, const CycleEdge *edges,
                 const int32_t *rank, int32_t edge_count, int32_t ranks) {
    Arena arena = {0};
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
    arena_free(&arena);
    return allocated;
}

int path_in_forest(const Forest *forest, const Network *network, int32_t from, int32_t to,
                   int32_t limit, int32_t path[MAX_PATH]) {
    int head = 0, tail = MAX_PATH; /* the two ends climb until they meet */
    while (from != to) {
        const bool is_from_deeper = forest->depth[from] >= forest->depth[to];
        const Hop hop = forest->up[is_from_deeper ? from : to];
        if (hop.to < 0 || head == tail || (limit -= network->length[hop.edge] - 1) <= 0)
            return 0;
        path[is_from_deeper ? head++ : --tail] = hop.edge;
        *(is_from_deeper ? &from : &to) = hop.to;
    }
    while (tail < MAX_PATH)
        path[head++] = path[tail++];
    return head;
}
