/* A cycle of positive pairs closed by one negative pair costs any clustering at least its lightest
 * weight. Short cycles are packed first, as in Lange, Karrenbauer and Andres (2018). Each costs a
 * breadth-first search of limited size. */
#include "bound/cycles.h"

enum { MAX_LENGTH = 12, MAX_SCANNED = 20000, VERTEX_WORK = 10, SWEEPS = 30, LEAST_WORK = 20000000 };

typedef struct {
    const Graph *graph;
    Proof *proof;
    int64_t *left; /* of each arc's weight */
    int32_t *queues[2], *parent, *mark;
    int64_t work; /* that is left */
} Packer;

static int64_t *weight_left(const Packer *packer, int32_t u, int32_t v) {
    return &packer->left[find_arc(packer->graph, u, v) - packer->graph->arcs];
}

/* One half of a search from both ends. It marks its vertices with its sign. */
typedef struct {
    int32_t *queue;
    int32_t sign, done, count, radius;
} Side;

/* Joins the two trees at a pair, so that parents lead from the second root to the first. */
static void join_trees(int32_t *parent, int32_t first, int32_t second, int32_t second_root) {
    while (first != second_root) {
        const int32_t next = parent[second];
        parent[second] = first;
        first = second;
        second = next;
    }
}

/* Adds a layer. Returns whether it met the other side. */
static bool grow_side(Packer *packer, Side *side, int32_t to, int64_t stop_at) {
    const Graph *graph = packer->graph;
    int32_t *mark = packer->mark;
    side->radius++;
    for (const int32_t end = side->count; side->done < end && packer->work > stop_at;
         side->done++) {
        const int32_t u = side->queue[side->done];
        packer->work -= degree(graph, u) + VERTEX_WORK;
        FOR_ARCS (arc, graph, u) {
            const int32_t v = arc->to;
            if (packer->left[arc - graph->arcs] <= 0 || mark[v] == side->sign)
                continue;
            if (mark[v]) {
                join_trees(packer->parent, side->sign > 0 ? u : v, side->sign > 0 ? v : u, to);
                return true;
            }
            mark[side->queue[side->count++] = v] = side->sign;
            packer->parent[v] = u;
        }
    }
    return false;
}

/* Breadth first over what is left of the positive pairs. */
static bool find_path(Packer *packer, int32_t from, int32_t to, int32_t max_length) {
    Side sides[2] = {{packer->queues[0], 1, 0, 1}, {packer->queues[1], -1, 0, 1}};
    packer->mark[sides[0].queue[0] = from] = 1;
    packer->mark[sides[1].queue[0] = to] = -1;
    const int64_t stop_at = packer->work - MAX_SCANNED;
    bool found = false;
    while (!found && sides[0].radius + sides[1].radius < max_length && packer->work > stop_at) {
        Side *side = &sides[sides[1].count - sides[1].done < sides[0].count - sides[0].done];
        if (side->done == side->count)
            break;
        found = grow_side(packer, side, to, stop_at);
    }
    for (Side *side = sides; side < sides + 2; side++)
        while (side->count)
            packer->mark[side->queue[--side->count]] = 0;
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
    IN_PHASE(context, PHASE_PACKING);
    SCOPED(arena_free) Arena arena = {0};
    Packer packer = {graph,
                     proof,
                     ARENA_NEW(&arena, int64_t, arc_count(graph)),
                     {ARENA_NEW(&arena, int32_t, graph->n), ARENA_NEW(&arena, int32_t, graph->n)},
                     ARENA_NEW(&arena, int32_t, graph->n),
                     ARENA_NEW(&arena, int32_t, graph->n),
                     MAX(SWEEPS * sweep_work(graph), LEAST_WORK)};
    int64_t bound = arena.failed ? -1 : 0;
    for (int32_t u = 0; bound == 0 && u < graph->n; u++) {
        if (proof)
            proof->dual[u] = (double)positive_weight(graph, u) / 2;
        FOR_ARCS (arc, graph, u) {
            packer.left[arc - graph->arcs] = arc_weight(graph, u, arc);
        }
    }
    for (int32_t length = 2; length <= MAX_LENGTH; length += length / 2)
        for (int32_t u = 0; bound >= 0 && u < graph->n && packer.work > 0; u++)
            FOR_ARCS (arc, graph, u) {
                while (bound >= 0 && arc->to > u && packer.left[arc - graph->arcs] < 0 &&
                       !should_stop(context) && find_path(&packer, u, arc->to, length)) {
                    const int64_t more = take_cycle(&packer, u, arc->to);
                    bound = more < 0 ? -1 : bound + more;
                }
            }
    return bound;
}
