/* A cycle of positive pairs closed by one negative pair costs any clustering at least its lightest
 * weight. Short cycles are packed first, as in Lange, Karrenbauer and Andres (2018). */
#include "lp/packing.h"

enum { MAX_LENGTH = 12, MAX_SCANNED = 20000 };

typedef struct {
    const Graph *graph;
    Proof *proof;
    int64_t *left; /* of each arc's weight */
    int32_t *queue, *parent, *depth;
} Packer;

static int64_t *weight_left(const Packer *packer, int32_t u, int32_t v) {
    return &packer->left[find_arc(packer->graph, u, v) - packer->graph->arcs];
}

/* Breadth first over what is left of the positive pairs. */
static bool find_path(const Packer *packer, int32_t from, int32_t to, int32_t max_length) {
    int32_t count = 1, scanned = 0, *depth = packer->depth;
    depth[packer->queue[0] = from] = 1;
    for (int32_t done = 0; done < count && !depth[to] && depth[packer->queue[done]] <= max_length &&
                           scanned < MAX_SCANNED;
         done++) {
        const int32_t u = packer->queue[done];
        scanned += degree(packer->graph, u);
        FOR_ARCS (arc, packer->graph, u) {
            if (!depth[arc->to] && packer->left[arc - packer->graph->arcs] > 0) {
                depth[packer->queue[count++] = arc->to] = depth[u] + 1;
                packer->parent[arc->to] = u;
            }
        }
    }
    const bool found = depth[to];
    while (count)
        depth[packer->queue[--count]] = 0;
    return found;
}

static void use_weight(const Packer *packer, int32_t u, int32_t v, int64_t amount) {
    *weight_left(packer, u, v) -= amount;
    *weight_left(packer, v, u) -= amount;
}

/* In the proof the cycle is a fan of two-leaf stars, whose chords cancel. -1 if out of memory. */
static int64_t take_cycle(const Packer *packer, int32_t from, int32_t to) {
    const int32_t *parent = packer->parent;
    int64_t amount = -*weight_left(packer, from, to);
    for (int32_t v = to; v != from; v = parent[v])
        amount = MIN(amount, *weight_left(packer, parent[v], v));
    use_weight(packer, from, to, -amount);
    Proof *proof = packer->proof;
    for (int32_t v = to; v != from; v = parent[v]) {
        use_weight(packer, parent[v], v, amount);
        if (proof && parent[v] != from &&
            !sets_add(&proof->stars, (int32_t[]){2 * parent[v] + 1, 2 * from, 2 * v}, 3,
                      (double)amount))
            return -1;
    }
    if (proof) {
        proof->dual[from] -= (double)amount / 2;
        proof->dual[to] -= (double)amount / 2;
    }
    return amount;
}

int64_t pack_cycles(Context *context, const Graph *graph, Proof *proof) {
    Arena arena = {0};
    const Packer packer = {graph,
                           proof,
                           ARENA_NEW(&arena, int64_t, arc_count(graph)),
                           ARENA_NEW(&arena, int32_t, graph->n),
                           ARENA_NEW(&arena, int32_t, graph->n),
                           ARENA_NEW(&arena, int32_t, graph->n)};
    int64_t bound = arena.failed ? -1 : 0;
    for (int32_t u = 0; bound == 0 && u < graph->n; u++) {
        if (proof)
            proof->dual[u] = (double)positive_weight(graph, u) / 2;
        FOR_ARCS (arc, graph, u) {
            packer.left[arc - graph->arcs] = arc_weight(graph, u, arc);
        }
    }
    for (int32_t length = 2; length <= MAX_LENGTH; length += length / 2)
        for (int32_t u = 0; bound >= 0 && u < graph->n; u++)
            FOR_ARCS (arc, graph, u) {
                while (bound >= 0 && arc->to > u && packer.left[arc - graph->arcs] < 0 &&
                       !should_stop(context) && find_path(&packer, u, arc->to, length)) {
                    const int64_t more = take_cycle(&packer, u, arc->to);
                    bound = more < 0 ? -1 : bound + more;
                }
            }
    arena_free(&arena);
    return bound;
}
