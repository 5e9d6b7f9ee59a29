#include "bound/packing.h"

#include "base/random.h"
#include "bound/cycles.h"

enum { MAX_LEAVES = 64, MAX_MISSES = 48, MAX_SCAN = 1024, PAIR_BITS = 28 };

typedef struct {
    const Graph *graph;
    bool *arc_used;
    /* A bit for each hashed pair that is listed as positive or already in a star. A collision
     * only keeps a free pair out of the packing. */
    uint64_t *pair_taken, pair_mask;
} Packer;

static uint64_t pair_bit(const Packer *packer, int32_t u, int32_t v) {
    const uint64_t n = (uint64_t)packer->graph->n,
                   index = (uint64_t)MIN(u, v) * n + (uint64_t)MAX(u, v);
    return n * n <= packer->pair_mask ? index : scramble(index) & packer->pair_mask;
}

static void take_pair(const Packer *packer, int32_t u, int32_t v) {
    const uint64_t bit = pair_bit(packer, u, v);
    packer->pair_taken[bit / 64] |= (uint64_t)1 << bit % 64;
}

static bool may_join(const Packer *packer, const Arc *const *leaves, int count, int32_t v) {
    for (int i = 0; i < count; i++) {
        const uint64_t bit = pair_bit(packer, leaves[i]->to, v);
        if (packer->pair_taken[bit / 64] >> bit % 64 & 1)
            return false;
    }
    return true;
}

/* Returns the star's weight: that of its lightest pair. */
static int64_t take_star(const Packer *packer, int32_t centre, const Arc *const *leaves,
                         int count) {
    const Graph *graph = packer->graph;
    int64_t weight = INT32_MAX;
    for (int i = 0; i < count; i++) {
        const int32_t leaf = leaves[i]->to;
        weight = MIN(weight, arc_weight(graph, centre, leaves[i]));
        packer->arc_used[leaves[i] - graph->arcs] = true;
        if (leaf < centre) /* later centres have had their turn */
            packer->arc_used[find_arc(graph, leaf, centre) - graph->arcs] = true;
        for (int j = 0; j < i; j++) {
            take_pair(packer, leaf, leaves[j]->to);
            if (weight > 1)
                weight = MIN(weight, -pair_weight(graph, leaf, leaves[j]->to));
        }
    }
    return weight;
}

/* The weight leaves each of the star's +edges, half from either end, and goes to the centre. */
static bool record_star(Proof *proof, int32_t centre, const Arc *const *leaves, int count,
                        double weight) {
    int32_t members[MAX_LEAVES + 1] = {2 * centre + 1};
    proof->dual[centre] += weight - count * weight / 2;
    for (int i = 0; i < count; i++) {
        members[i + 1] = 2 * leaves[i]->to;
        proof->dual[leaves[i]->to] -= weight / 2;
    }
    return sets_add(&proof->stars, members, count + 1, weight);
}

static int64_t pack_at(const Packer *packer, int32_t centre, int max_leaves, Proof *proof) {
    const Graph *graph = packer->graph;
    int64_t bound = 0;
    FOR_ARCS (first, graph, centre) {
        if (packer->arc_used[first - graph->arcs])
            continue;
        const Arc *leaves[MAX_LEAVES] = {first};
        int count = 1, misses = 0;
        /* A scattered start keeps different centres from all wanting the same pairs. */
        const int64_t rest = first_end - first - 1;
        int64_t at = rest > MAX_MISSES
                         ? (int64_t)(scramble((uint64_t)(first - graph->arcs)) % (uint64_t)rest)
                         : 0;
        for (int64_t step = 0;
             step < MIN(rest, MAX_SCAN) && count < max_leaves && misses < MAX_MISSES; step++) {
            const Arc *arc = first + 1 + at;
            at = at + 1 < rest ? at + 1 : 0;
            if (packer->arc_used[arc - graph->arcs])
                continue;
            if (may_join(packer, leaves, count, arc->to))
                leaves[count++] = arc;
            else
                misses++;
        }
        if (count == 1)
            continue;
        const int64_t weight = take_star(packer, centre, leaves, count);
        bound += weight * (count - 1);
        if (proof && !record_star(proof, centre, leaves, count, (double)weight))
            return -1;
    }
    return bound;
}

int64_t pack_stars(Context *context, const Graph *graph, Proof *proof) {
    if (graph->repulsion == 0)
        return pack_cycles(context, graph, &(int64_t){first_cycle_work(graph)}, proof);
    const Phase outer = enter_phase(context, PHASE_PACKING);
    const int64_t arcs = arc_count(graph), n = graph->n;
    uint64_t bits = 64;
    while (bits <= (uint64_t)MIN(n * n, 512 * arcs) &&
           bits < (uint64_t)MAX(1 << PAIR_BITS, 32 * arcs))
        bits *= 2;
    /* A star of k leaves uses k^2 / 2 of the -edges, which a dense graph is short of. */
    const int64_t spare = MIN(n * n / MAX(arcs, 1), (int64_t)bits / MAX(4 * arcs, 1));
    const int max_leaves = (int)MAX(MIN(2 * spare, MAX_LEAVES), 2);
    Arena arena = {0};
    const Packer packer = {graph, ARENA_NEW(&arena, bool, arcs),
                           ARENA_NEW(&arena, uint64_t, bits / 64), bits - 1};
    int64_t bound = arena.failed ? -1 : 0;
    for (int32_t u = 0; proof && u < n; u++)
        proof->dual[u] = (double)positive_weight(graph, u) / 2;
    for (int32_t u = 0; bound == 0 && u < n && !(u % 256 == 255 && should_stop(context)); u++)
        FOR_ARCS (arc, graph, u) {
            packer.arc_used[arc - graph->arcs] = arc_weight(graph, u, arc) <= 0;
            if (arc->to > u && arc_weight(graph, u, arc) >= 0)
                take_pair(&packer, u, arc->to);
        }
    /* Hubs come last in a degeneracy order, and make the largest stars. */
    for (int32_t centre = graph->n - 1; bound >= 0 && centre >= 0; centre--) {
        if (context->stop != STOP_NONE || (centre % 64 == 63 && should_stop(context)))
            break;
        const int64_t more = pack_at(&packer, centre, max_leaves, proof);
        bound = more < 0 ? -1 : bound + more;
    }
    arena_free(&arena);
    (void)enter_phase(context, outer);
    return bound;
}
