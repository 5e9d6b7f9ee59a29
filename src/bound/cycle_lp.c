#include "bound/cycle_lp.h"

#include "base/partition.h"
#include "base/random.h"
#include "kernel/factor.h"

#include <math.h>
#include <string.h>

/* One cycle from each stretch is sought side by side, and they are then stepped on in order. */
enum { MAX_STRETCHES = 256, LEAST_STRETCH = 4, WORK_PER_STRETCH = 20000, THREADED_SEARCHES = 512 };
/* With more spare hops, a search returns the tight triangles that the LP has already. */
enum { MAX_MISSES = 5, SPARE_HOPS = 2 };
/* Most cycles are short and soon found, so the search for each starts small and grows by rounds. */
enum { FIRST_SCAN = 400, SCAN_GROWTH = 25 };
/* A proximal step is a few sweeps. Several follow one search, up to a share of its work. */
enum { SWEEPS = 4, MAX_STEPS = 8 };
static const double STEP_SHARE = 0.3, PROXIMAL_STEP = 0.1; /* the latter in typical weights */
static const float RANK_NOISE = 0.5F, RELAXATION = 1.4F, LEAST_VIOLATION = 0.01F;
/* The share of its own weight that an edge keeps in a guide, which breaks the ties at z = 1/2. */
static const double OWN_SHARE = 0.1;
static const double GRID =
    1 << (DUAL_BITS - 1); /* of the multipliers, so that their sums are exact */

static void set_length(const CycleLp *lp, int32_t edge) {
    lp->network.length[edge] = (uint8_t)(1 + clip(lp->target[edge]) * FULL_LENGTH);
}

static bool list_edges(CycleLp *lp, const int32_t *labels) {
    const Graph *graph = lp->graph;
    Network *network = &lp->network;
    for (int32_t u = 0; u < graph->n; u++) {
        network->start[u + 2] = network->start[u + 1];
        FOR_ARCS (arc, graph, u) {
            network->start[u + 2] += arc->lift > 0;
        }
    }
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (arc->to < u || arc->lift == 0)
                continue;
            const int32_t edge = lp->edge_count++;
            lp->edges[edge] = (CycleEdge){u, arc->to, arc->lift};
            lp->centre[edge] = (labels[u] == labels[arc->to]) == (arc->lift < 0);
            if (arc->lift < 0 && !VECTOR_PUSH(lp->negative, edge))
                return false;
            if (arc->lift > 0) {
                network->hops[network->start[u + 1]++] = (Hop){arc->to, edge};
                network->hops[network->start[arc->to + 1]++] = (Hop){u, edge};
            }
        }
    return true;
}

/* Each edge's load less its size, in multiples of 1 / GRID. NULL if out of memory. */
static int64_t *find_excess(const CycleLp *lp) {
    int64_t *excess = calloc((size_t)lp->edge_count + 1, sizeof *excess);
    for (int32_t e = 0; excess && e < lp->edge_count; e++)
        excess[e] = -llabs(lp->edges[e].weight) * (int64_t)GRID;
    FOR_SETS (cycle, &lp->cycles) {
        for (int32_t i = 0; excess && i < cycle->count; i++)
            excess[set_members(&lp->cycles, cycle)[i]] += (int64_t)(cycle->weight * GRID);
    }
    return excess;
}

/* Drops the cycles at 0, rounds the others to the grid, and sets the upper bound and the targets
 * anew. */
static bool evaluate(CycleLp *lp, bool recentres) {
    SetList *cycles = &lp->cycles;
    size_t kept = 0, members = 0;
    double bound = 0;
    FOR_SETS (cycle, cycles) {
        const Set old = *cycle;
        const double weight = floor(old.weight * GRID) / GRID;
        if (weight == 0)
            continue;
        memmove(cycles->members.data + members, cycles->members.data + old.first,
                (size_t)old.count * sizeof(int32_t));
        cycles->sets.data[kept++] = (Set){(int64_t)members, old.count, weight};
        members += (size_t)old.count;
        bound += weight;
    }
    cycles->sets.size = kept;
    cycles->members.size = members;
    int64_t *excess = find_excess(lp);
    for (int32_t e = 0; excess && e < lp->edge_count; e++) {
        bound -= (double)MAX(excess[e], 0) / GRID;
        if (recentres)
            lp->centre[e] = clip(lp->target[e]);
        lp->target[e] = lp->centre[e] + (float)((double)excess[e] / GRID / lp->unit);
        set_length(lp, e);
    }
    lp->upper_bound = (double)lp->graph->singleton_cost - bound;
    lp->work += 4 * (int64_t)lp->edge_count + 2 * (int64_t)members;
    free(excess);
    return excess;
}

Status cycle_lp_start(Context *context, CycleLp *lp, const Graph *graph, const int32_t *labels) {
    const int64_t edges = arc_count(graph) / 2;
    *lp = (CycleLp){.graph = graph, .unit = PROXIMAL_STEP * graph->typical_weight};
    Arena *arena = &lp->arena;
    lp->edges = ARENA_NEW(arena, CycleEdge, edges);
    lp->centre = ARENA_NEW(arena, float, edges);
    lp->target = ARENA_NEW(arena, float, edges);
    lp->forest = (Forest){ARENA_NEW(arena, TreeVertex, graph->n),
                          ARENA_NEW(arena, int32_t, graph->n), lp->target};
    lp->misses = ARENA_NEW(arena, uint8_t, edges);
    lp->wait = ARENA_NEW(arena, uint8_t, edges);
    lp->network = (Network){graph->n, ARENA_NEW(arena, int64_t, (size_t)graph->n + 2),
                            ARENA_NEW(arena, Hop, 2 * edges), ARENA_NEW(arena, uint8_t, edges)};
    return check_memory(context, !arena->failed && list_edges(lp, labels) && evaluate(lp, false));
}

/* A violated cycle first takes what all its edges have to spare. The rest of the step is shared
 * among the edges that could then move. */
static void step_on_cycle(CycleLp *lp, Set *cycle) {
    const int32_t *edges = set_members(&lp->cycles, cycle);
    float violation = 1, highest = -INFINITY;
    for (int32_t i = 0; i < cycle->count; i++) {
        violation -= clip(lp->target[edges[i]]);
        highest = MAX(highest, lp->target[edges[i]]);
    }
    const float spare = MAX(-highest, 0);
    int32_t moving = 0;
    for (int32_t i = 0; i < cycle->count; i++)
        moving += lp->target[edges[i]] + spare >= MIN(-violation, 0);
    float change = spare + RELAXATION * violation / (float)moving;
    const double weight = MAX(cycle->weight + change * lp->unit, 0);
    change = (float)((weight - cycle->weight) / lp->unit);
    cycle->weight = weight;
    for (int32_t i = 0; i < cycle->count; i++)
        lp->target[edges[i]] += change;
    lp->work += 12 + 3 * cycle->count;
}

typedef struct {
    int32_t count, edges[MAX_PATH + 1];
} Found;

/* A stretch of the negative edges. Neighbours in the list are searched for in the same part of the
 * graph, which is then in the cache. */
typedef struct {
    int32_t next, end;
    Found found;
} Stretch;

/* A path over an edge that is nearly cut leaves little to gain, so no search leaves its tree. Noise
 * gives each round another forest. */
static bool renew_forest(CycleLp *lp) {
    int32_t *rank = calloc((size_t)lp->edge_count + 1, sizeof *rank);
    for (int32_t e = 0; rank && e < lp->edge_count; e++) {
        const float noise =
                        (float)(scramble((uint64_t)lp->round << 32 | (uint32_t)e) >> 40) * 0x1p-24F,
                    spare = MAX(-lp->target[e], 0) * (1 - RANK_NOISE * noise);
        rank[e] = lp->edges[e].weight < 0 || lp->target[e] >= 1 - LEAST_VIOLATION ? -1
                  : lp->target[e] > 0 ? FULL_LENGTH + lp->network.length[e]
                                      : (int32_t)(FULL_LENGTH / (1 + spare));
    }
    const bool allocated = rank && grow_forest(&lp->forest, &lp->network, lp->edges, rank,
                                               lp->edge_count, 2 * FULL_LENGTH + 2);
    lp->work += 10 * (int64_t)lp->edge_count;
    free(rank);
    return allocated;
}

static void seek_cycle(const CycleLp *lp, PathFinder *finder, int32_t index, Found *found) {
    const int32_t edge = found->edges[0] = lp->negative.data[index], u = lp->edges[edge].u,
                  v = lp->edges[edge].v;
    const int32_t room = FULL_LENGTH + 1 - lp->network.length[edge];
    found->count = 0;
    if (room <= 0 || lp->forest.root[u] != lp->forest.root[v])
        return;
    int hops = 0;
    if (lp->wait[index]) {
        lp->wait[index]--;
    } else {
        /* Each hop adds 1 to a path's length beside its z. */
        hops = find_short_path(finder, u, v, room + SPARE_HOPS,
                               (uint32_t)scramble((uint64_t)lp->round << 32 | (uint32_t)edge),
                               found->edges + 1);
        lp->misses[index] = hops ? 0 : (uint8_t)MIN(lp->misses[index] + 1, MAX_MISSES);
        lp->wait[index] = (uint8_t)((1 << lp->misses[index]) - 1) / 2;
    }
    if (!hops)
        hops = path_in_forest(&lp->forest, u, v, 1 - clip(lp->target[edge]) - LEAST_VIOLATION,
                              found->edges + 1, &finder->work);
    found->count = hops ? hops + 1 : 0;
}

static bool add_cycle(CycleLp *lp, const Found *found) {
    SetList *cycles = &lp->cycles;
    if (!sets_add_in_order(cycles, found->edges, found->count, 0))
        return false;
    step_on_cycle(lp, &cycles->sets.data[cycles->sets.size - 1]);
    for (int32_t i = 0; i < found->count; i++)
        set_length(lp, found->edges[i]);
    return true;
}

/* Goes on to the stretch's next cycle. Those after it would mostly share its narrowest edge, so
 * they wait for its step. */
static void search_stretch(const CycleLp *lp, PathFinder *finder, Stretch *stretch) {
    const int64_t end = finder->work + WORK_PER_STRETCH;
    stretch->found.count = 0;
    while (stretch->next < stretch->end && !stretch->found.count && finder->work < end)
        seek_cycle(lp, finder, stretch->next++, &stretch->found);
}

static bool separate(Context *context, CycleLp *lp) {
    const int64_t count = (int64_t)lp->negative.size;
    const int stretch_count = (int)MIN(count / LEAST_STRETCH + 1, MAX_STRETCHES);
    Stretch *stretches = calloc(stretch_count, sizeof *stretches);
    for (int i = 0; stretches && i < stretch_count; i++) {
        stretches[i].next = (int32_t)(count * i / stretch_count);
        stretches[i].end = (int32_t)(count * (i + 1) / stretch_count);
    }
    bool failed = !stretches, is_over = failed;
    int64_t work = 0;
#pragma omp parallel num_threads(thread_count(context)) if (count > THREADED_SEARCHES) reduction(+ : work)
    {
        Arena arena = {0};
        PathFinder finder;
        path_finder_allocate(&finder, &arena, &lp->network,
                             FIRST_SCAN + SCAN_GROWTH * (int64_t)lp->round);
#pragma omp critical(cclp_cycle_memory)
        is_over |= failed |= arena.failed;
#pragma omp barrier
        while (!is_over) {
#pragma omp for schedule(dynamic, 2)
            for (int i = 0; i < stretch_count; i++)
                search_stretch(lp, &finder, &stretches[i]);
#pragma omp master
            {
                bool has_more = false;
                for (const Stretch *at = stretches; at < stretches + stretch_count && !failed;
                     at++) {
                    failed = at->found.count && !add_cycle(lp, &at->found);
                    has_more |= at->next < at->end;
                }
                is_over = failed || !has_more || should_stop(context);
            }
#pragma omp barrier
        }
        work += finder.work;
        arena_free(&arena);
    }
    free(stretches);
    lp->work += work;
    return !failed;
}

Status cycle_lp_advance(Context *context, CycleLp *lp) {
    IN_PHASE(context, PHASE_CYCLES);
    const int64_t start = lp->work;
    bool allocated = renew_forest(lp) && separate(context, lp);
    const int64_t end = lp->work + (int64_t)((double)(lp->work - start) * STEP_SHARE);
    for (int step = 0;
         allocated && (step == 0 || (step < MAX_STEPS && lp->work < end && !should_stop(context)));
         step++) {
        for (int sweep = 0; sweep < SWEEPS && !should_stop(context); sweep++)
            FOR_SETS (cycle, &lp->cycles) {
                step_on_cycle(lp, cycle);
            }
        allocated = evaluate(lp, true);
    }
    lp->round++;
    return check_memory(context, allocated);
}

void cycle_lp_reweigh(const CycleLp *lp, RealGraph *copy) {
    const Graph *graph = lp->graph;
    for (int32_t e = 0; e < lp->edge_count; e++) {
        const CycleEdge *edge = &lp->edges[e];
        const double lift = (double)edge->weight * (OWN_SHARE + 1 - 2 * lp->centre[e]);
        copy->arcs[find_arc(graph, edge->u, edge->v) - graph->arcs].lift = lift;
        copy->arcs[find_arc(graph, edge->v, edge->u) - graph->arcs].lift = lift;
    }
}

bool cycle_lp_save(const CycleLp *lp, SetList *paths) {
    FOR_SETS (cycle, &lp->cycles) {
        const int32_t *edges = set_members(&lp->cycles, cycle);
        int32_t path[MAX_PATH + 1] = {lp->edges[edges[0]].u};
        for (int32_t i = 1; i < cycle->count; i++)
            path[i] = lp->edges[edges[i]].u ^ lp->edges[edges[i]].v ^ path[i - 1];
        if (!sets_add_in_order(paths, path, cycle->count, cycle->weight))
            return false;
    }
    return true;
}

static int compare_ends(const void *left, const void *right) {
    const CycleEdge *a = left, *b = right;
    return a->u != b->u ? a->u - b->u : a->v - b->v;
}

/* Returns whether the path is a cycle of the LP, which starts at its negative edge's lower end. */
static bool find_edges(const CycleLp *lp, const int32_t *path, const int32_t *map, Found *found) {
    for (int32_t i = 0; i < found->count; i++) {
        const int32_t u = map[path[i]], v = map[path[(i ? i : found->count) - 1]];
        const CycleEdge *edge = bsearch(&(CycleEdge){MIN(u, v), MAX(u, v), 0}, lp->edges,
                                        (size_t)lp->edge_count, sizeof *edge, compare_ends);
        if (!edge || (i ? edge->weight < 0 : edge->weight > 0 || edge->u != u))
            return false;
        for (int32_t j = 0; j < i; j++)
            if (map[path[j]] == u)
                return false;
        found->edges[i] = (int32_t)(edge - lp->edges);
    }
    return true;
}

Status cycle_lp_resume(Context *context, CycleLp *lp, const SetList *paths, const int32_t *map) {
    double room = (double)lp->graph->singleton_cost; /* keeps the sums exact, whatever was saved */
    FOR_SETS (path, paths) {
        Found found = {.count = path->count};
        if (path->count < 3 || path->count > MAX_PATH + 1 ||
            !find_edges(lp, set_members(paths, path), map, &found))
            continue;
        const double weight = MIN(path->weight, room);
        room -= weight;
        TRY(check_memory(context,
                         sets_add_in_order(&lp->cycles, found.edges, found.count, weight)));
    }
    return check_memory(context, evaluate(lp, false));
}

/* In the proof a cycle is a fan of two-leaf stars from its first vertex, whose chords cancel. */
static bool add_fan(const CycleLp *lp, const Set *cycle, Proof *proof) {
    const int32_t *edges = set_members(&lp->cycles, cycle), first = lp->edges[edges[0]].u;
    for (int32_t i = 1, at = first; i < cycle->count; i++) {
        const int32_t next = lp->edges[edges[i]].u ^ lp->edges[edges[i]].v ^ at;
        if (i > 1 && !sets_add(&proof->stars, (int32_t[]){2 * at + 1, 2 * first, 2 * next}, 3,
                               cycle->weight))
            return false;
        proof->dual[at] += i > 1 ? cycle->weight : 0;
        at = next;
    }
    return true;
}

Proof *cycle_lp_proof(const CycleLp *lp) {
    Proof *proof = proof_new(lp->graph->n);
    int64_t *excess = find_excess(lp);
    bool allocated = proof && excess;
    for (int32_t e = 0; allocated && e < lp->edge_count; e++) {
        const CycleEdge *edge = &lp->edges[e];
        const double share = (double)MAX(edge->weight > 0 ? -excess[e] : excess[e], 0) / GRID / 2;
        proof->dual[edge->u] += share;
        proof->dual[edge->v] += share;
    }
    FOR_SETS (cycle, &lp->cycles) {
        allocated = allocated && add_fan(lp, cycle, proof);
    }
    free(excess);
    if (!allocated)
        proof_free(proof);
    return allocated ? proof : NULL;
}

void cycle_lp_free(CycleLp *lp) {
    VECTOR_FREE(lp->negative);
    sets_free(&lp->cycles);
    arena_free(&lp->arena);
}
