#include "bound/packing.h"

#include "base/random.h"
#include "bound/cycles.h"

enum {
    MAX_LEAVES = 64,
    MAX_MISSES = 24, /* candidates that one star may turn down, and twice as many for each leaf */
    MAX_SCAN = 1024,
    MIN_HALF_LEAVES = 4,
    BUDGET_SWEEPS = 200 /* most graphs need a few */
};

/* The two sets are bits, so that they stay in the cache while the rows go by. */
typedef struct {
    const Graph *graph;
    uint8_t *halves;        /* of each arc's weight that its own end may still use: 0, 1 or 2 */
    int32_t *earlier_stars; /* the finished stars that each vertex is a leaf of, in the places of
                               its arcs; 0 ends them */
    uint64_t *is_taken;     /* instead of those in a dense graph: the pairs that cannot be leaves
                               of one star any more, as an n by n matrix */
    int32_t stars;
    int64_t work_left;
    uint64_t *is_leaf; /* of the star that is growing */
    uint64_t *is_met;  /* a finished star that shares a leaf with it */
} Packer;

static inline bool has_bit(const uint64_t *bits, int64_t i) {
    return bits[i >> 6] >> (i & 63) & 1;
}

static void take_pair(const Packer *packer, int32_t u, int32_t v) {
    const int64_t pair = (int64_t)u * packer->graph->n + v;
    packer->is_taken[pair >> 6] |= (uint64_t)1 << (pair & 63);
}

/* A new leaf must repel every other, and share no earlier star with any. */
static bool may_join(Packer *packer, int32_t v, const Arc *const *leaves, int count) {
    const Graph *graph = packer->graph;
    if (packer->is_taken) {
        while (count && !has_bit(packer->is_taken, (int64_t)leaves[count - 1]->to * graph->n + v))
            count--;
        return count == 0;
    }
    packer->work_left -= degree(graph, v);
    for (int64_t i = graph->start[v]; i < graph->start[v + 1] && packer->earlier_stars[i]; i++)
        if (has_bit(packer->is_met, packer->earlier_stars[i]))
            return false;
    for (const Arc *arc = graph->arcs + graph->start[v + 1];
         arc-- != graph->arcs + graph->start[v];)
        if (has_bit(packer->is_leaf, arc->to) && arc_weight(graph, v, arc) >= 0)
            return false;
    return true;
}

/* Makes v a leaf, or undoes that. Leaves share no star, so each bit is flipped by one of them.
 * Returns the place for v's next star. */
static int32_t *flip_leaf(const Packer *packer, int32_t v) {
    int32_t *star = packer->earlier_stars + packer->graph->start[v];
    for (; *star; star++)
        packer->is_met[*star >> 6] ^= (uint64_t)1 << (*star & 63);
    packer->is_leaf[v >> 6] ^= (uint64_t)1 << (v & 63);
    return star;
}

/* Grows a star from the arc `first` and the centre's later ones. Returns its leaves' number, and
 * with two or more counts it as finished. */
static int grow(Packer *packer, int32_t centre, const Arc *first, int max_leaves,
                const Arc **leaves, int *misses) {
    const Graph *graph = packer->graph;
    const int64_t rest = graph->arcs + graph->start[centre + 1] - first - 1;
    /* A scattered start keeps different centres from all wanting the same pairs. */
    int64_t at = rest > MAX_MISSES
                     ? (int64_t)(scramble((uint64_t)(first - graph->arcs)) % (uint64_t)rest)
                     : 0;
    int count = 0;
    (void)flip_leaf(packer, (leaves[count++] = first)->to);
    *misses = 0;
    for (int64_t step = 0;
         step < MIN(rest, MAX_SCAN) && count < max_leaves && *misses < MAX_MISSES + 2 * count;
         step++) {
        const Arc *arc = first + 1 + at;
        at = at + 1 < rest ? at + 1 : 0;
        __builtin_prefetch(&graph->start[arc[8].to]);
        for (int line = 0; line < 3; line++)
            __builtin_prefetch(&graph->arcs[graph->start[arc[3].to] + (int64_t)8 * line]);
        __builtin_prefetch(&packer->earlier_stars[graph->start[arc[3].to]]);
        __builtin_prefetch(&packer->halves[graph->start[arc[3].to]]);
        if (!packer->halves[arc - graph->arcs])
            continue;
        if (may_join(packer, arc->to, leaves, count))
            (void)flip_leaf(packer, (leaves[count++] = arc)->to);
        else
            ++*misses;
    }
    packer->stars += count > 1;
    for (int i = 0; i < count; i++) {
        *flip_leaf(packer, leaves[i]->to) = count > 1 && !packer->is_taken ? packer->stars : 0;
        for (int j = 0; packer->is_taken && j < count; j++)
            take_pair(packer, leaves[i]->to, leaves[j]->to);
    }
    return count;
}

/* A star costs its centre its weight, and saves that on each edge. Where there are few triangles,
 * each end can cover half of every edge with one star of half the weight, which costs less than
 * whole stars on a vertex cover. That fails at a leaf with no star of its own, and is of no use at
 * a hub. */
static int choose_halves(const Packer *packer, int32_t centre, const Arc *const *leaves, int count,
                         int misses) {
    bool takes_half = count >= MIN_HALF_LEAVES && misses <= count / 4 &&
                      degree(packer->graph, centre) <= MAX_LEAVES,
         has_pendant = false;
    for (int i = 0; i < count; i++) {
        if (packer->halves[leaves[i] - packer->graph->arcs] == 1)
            return 1;
        has_pendant |= degree(packer->graph, leaves[i]->to) <= 2;
    }
    return takes_half && !has_pendant ? 1 : 2;
}

/* Returns the weight of the star's lightest pair. */
static int64_t take_star(Packer *packer, int32_t centre, const Arc *const *leaves, int count,
                         int halves) {
    const Graph *graph = packer->graph;
    int64_t weight = INT32_MAX;
    for (int i = 0; i < count; i++) {
        const int32_t leaf = leaves[i]->to;
        weight = MIN(weight, arc_weight(graph, centre, leaves[i]));
        packer->halves[leaves[i] - graph->arcs] = 0;
        if (leaf < centre) /* later centres have had their turn */
            packer->halves[find_arc(graph, leaf, centre) - graph->arcs] -= (uint8_t)halves;
    }
    const bool is_plain = !graph->is_weighted && weight == 1; /* then no -edge is lighter */
    for (int i = 0; i < count && !is_plain; i++)
        for (int j = 0; j < i; j++)
            weight = MIN(weight, -pair_weight(graph, leaves[i]->to, leaves[j]->to));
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

/* Returns twice the bound, or -1 if out of memory. */
static int64_t pack_at(Packer *packer, int32_t centre, int max_leaves, Proof *proof) {
    const Graph *graph = packer->graph;
    int64_t bound = 0;
    FOR_ARCS (arc, graph, MAX(centre - 1, 0)) {
        __builtin_prefetch(&graph->start[arc->to]);
    }
    for (int i = 0; i < MIN(degree(graph, centre), 4); i++)
        __builtin_prefetch(&graph->arcs[graph->start[graph->arcs[graph->start[centre] + i].to]]);
    FOR_ARCS (first, graph, centre) {
        const Arc *leaves[MAX_LEAVES];
        int misses = 0;
        const int count = packer->halves[first - graph->arcs]
                              ? grow(packer, centre, first, max_leaves, leaves, &misses)
                              : 0;
        if (count < 2)
            continue;
        const int halves = choose_halves(packer, centre, leaves, count, misses);
        const int64_t weight = halves * take_star(packer, centre, leaves, count, halves);
        bound += weight * (count - 1);
        if (proof && !record_star(proof, centre, leaves, count, (double)weight / 2))
            return -1;
    }
    return bound;
}

double pack_stars(Context *context, const Graph *graph, Proof *proof) {
    if (graph->repulsion == 0)
        return (double)pack_cycles(context, graph, proof);
    IN_PHASE(context, PHASE_PACKING);
    const int64_t arcs = arc_count(graph), n = graph->n;
    /* A star of k leaves uses k^2 / 2 of the -edges, which a dense graph is short of. */
    const int max_leaves = (int)MAX(MIN(2 * (n * n / MAX(arcs, 1)), MAX_LEAVES), 2);
    SCOPED(arena_free) Arena arena = {0};
    Packer packer = {.graph = graph,
                     .work_left = BUDGET_SWEEPS * sweep_work(graph),
                     .halves = ARENA_NEW(&arena, uint8_t, arcs),
                     .is_leaf = ARENA_NEW(&arena, uint64_t, n / 64 + 1),
                     .is_met = ARENA_NEW(&arena, uint64_t, arcs / 64 + 1),
                     .earlier_stars = ARENA_NEW(&arena, int32_t, arcs + 1)};
    if (n * n <= 16 * arcs)
        packer.is_taken = ARENA_NEW(&arena, uint64_t, n * n / 64 + 1);
    int64_t bound = arena.failed ? -1 : 0;
    for (int32_t u = 0; bound == 0 && u < n; u++) {
        int64_t positive = 0;
        FOR_ARCS (arc, graph, u) {
            packer.halves[arc - graph->arcs] = arc_weight(graph, u, arc) > 0 ? 2 : 0;
            if (packer.is_taken && arc_weight(graph, u, arc) >= 0)
                take_pair(&packer, u, arc->to);
            positive += MAX(arc_weight(graph, u, arc), 0);
        }
        if (proof)
            proof->dual[u] = (double)positive / 2;
    }
    /* Hubs come last in a degeneracy order, and make the largest stars. */
    for (int32_t centre = graph->n - 1; bound >= 0 && centre >= 0 && packer.work_left > 0;
         centre--) {
        if (context->stop != STOP_NONE || (centre % 64 == 63 && should_stop(context)))
            break;
        const int64_t more = pack_at(&packer, centre, max_leaves, proof);
        bound = more < 0 ? -1 : bound + more;
    }
    return bound < 0 ? -1 : (double)bound / 2;
}
