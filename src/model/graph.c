#include "model/graph.h"

#include "base/simd.h"

#include <omp.h>
#include <string.h>

bool graph_allocate(Graph *graph, int32_t n, int64_t arcs, const Graph *like) {
    *graph = (Graph){.n = n,
                     .repulsion = like->repulsion,
                     .is_weighted = like->is_weighted,
                     .typical_weight = like->typical_weight,
                     .max_size = like->max_size};
    graph->sources = like->sources ? ARENA_NEW(&graph->arena, uint64_t, n) : NULL;
    graph->start = ARENA_NEW(&graph->arena, int64_t, (size_t)n + 2);
    graph->arcs = ARENA_NEW(&graph->arena, Arc, arcs + 2 * (int64_t)PREFETCH_ARCS);
    graph->size = ARENA_NEW(&graph->arena, int32_t, n);
    return !graph->arena.failed;
}

void graph_free(Graph *graph) {
    arena_free(&graph->arena);
    *graph = (Graph){0};
}

/* Row u was filled from start[u] up to end[u]; closes the gaps between the rows. */
static void pack_rows(Graph *graph, const int64_t *end) {
    int64_t packed = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        const int64_t count = end[u] - graph->start[u];
        if (packed != graph->start[u])
            memmove(graph->arcs + packed, graph->arcs + graph->start[u],
                    (size_t)count * sizeof(Arc));
        graph->start[u] = packed;
        packed += count;
    }
    graph->start[graph->n] = packed;
}

enum { SHORT_ROW = 32 };

/* Counts each arc's rank, which vectorises and leaves no branch to mispredict. */
SIMD_CLONES static void sort_short_row(Arc *arcs, int count) {
    _Static_assert(MAX_VERTICES <= UINT32_MAX / SHORT_ROW, "a key holds a vertex and a position");
    typedef int32_t Keys __attribute__((vector_size(32)));
    enum { LANES = sizeof(Keys) / sizeof(int32_t) };
    Arc copy[SHORT_ROW];
    int32_t key[SHORT_ROW], rank[SHORT_ROW];
    Keys keys[SHORT_ROW / LANES], ranks[SHORT_ROW / LANES];
    for (int part = 0; part < SHORT_ROW / LANES; part++) {
        ranks[part] = (Keys){0};
        memcpy(key + part * LANES, &ranks[part], sizeof(Keys));
    }
    for (int i = 0; i < count; i++) {
        copy[i] = arcs[i];
        key[i] = (int32_t)((int64_t)arcs[i].to * SHORT_ROW + i + INT32_MIN);
    }
    memcpy(keys, key, sizeof keys);
    for (int i = 0; i < count; i++)
        for (int part = 0; part < SHORT_ROW / LANES; part++)
            ranks[part] -= key[i] < keys[part];
    memcpy(rank, ranks, sizeof rank);
    for (int i = 0; i < count; i++)
        arcs[rank[i]] = copy[i];
}

static void sort_arcs(Arc *arcs, int64_t count) {
    /* Shell sort, which is in place. */
    static const int32_t GAPS[] = {4355427, 860329, 169941, 75529, 33569, 14919, 6631, 2947,
                                   1309,    581,    257,    113,   49,    21,    9,    1};
    int64_t sorted = 1;
    while (sorted < count && arcs[sorted - 1].to <= arcs[sorted].to)
        sorted++;
    if (sorted < count && count <= SHORT_ROW)
        sort_short_row(arcs, (int)count);
    for (size_t g = 0; sorted < count && count > SHORT_ROW && g < COUNT_OF(GAPS); g++)
        for (int64_t gap = GAPS[g], i = gap; i < count; i++) {
            const Arc arc = arcs[i];
            int64_t j = i;
            for (; j >= gap && arcs[j - gap].to > arc.to; j -= gap)
                arcs[j] = arcs[j - gap];
            arcs[j] = arc;
        }
}

/* Sorts row u, which ends at `*end`, adds up its repeats or joins their bits, and drops its loops.
 * Returns the loops' lift. */
static int64_t tidy_row(Graph *graph, int32_t u, bool add_repeats, int64_t *end) {
    sort_arcs(graph->arcs + graph->start[u], *end - graph->start[u]);
    Arc *const first = graph->arcs + graph->start[u], *next = first;
    int64_t loops = 0;
    for (const Arc *arc = first, *last = graph->arcs + *end; arc < last; arc++) {
        if (arc->to == u)
            loops += arc->lift;
        else if (next == first || next[-1].to != arc->to)
            *next++ = *arc;
        else if (add_repeats) /* only penalties can reach the floor */
            next[-1].lift = (int32_t)MAX((int64_t)next[-1].lift + arc->lift, -INT32_MAX);
        else
            next[-1].lift |= arc->lift;
    }
    *end = next - graph->arcs;
    return loops;
}

/* Arcs are dealt first to blocks of rows and then, within the cache, to the rows themselves. On the
 * way an arc's lift holds its row in the block and a bit for its direction. */
enum { BLOCKS = 512, MAX_SHARES = 8 };

typedef struct {
    int shift, shares;
    int64_t next[MAX_SHARES][BLOCKS], start[BLOCKS + 1], largest;
    const double *values; /* of the edges, or NULL */
    double *arc_values;   /* which then move with the arcs */
} Blocks;

static void deal_to_blocks(Graph *graph, const int32_t *endpoints, int64_t count, Blocks *blocks) {
    const int shift = blocks->shift, shares = blocks->shares;
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++)
        for (int64_t i = count * share / shares, end = count * (share + 1) / shares; i < end; i++)
            blocks->next[share][endpoints[i] >> shift]++;
    for (int64_t block = 0, total = 0; block < BLOCKS; blocks->start[++block] = total) {
        for (int share = 0; share < shares; share++) {
            total += blocks->next[share][block];
            blocks->next[share][block] = total - blocks->next[share][block];
        }
        blocks->largest = MAX(blocks->largest, total - blocks->start[block]);
    }
#pragma omp parallel for num_threads(shares)
    for (int share = 0; share < shares; share++)
        for (int64_t i = count * share / shares, end = count * (share + 1) / shares; i < end; i++) {
            Arc *arc = graph->arcs + blocks->next[share][endpoints[i] >> shift]++;
            __builtin_prefetch(arc + 16, 1);
            *arc = (Arc){endpoints[i ^ 1],
                         (endpoints[i] & ((1 << shift) - 1)) << 1 | (int32_t)(i & 1)};
            if (blocks->values) {
                __builtin_prefetch(blocks->arc_values + (arc - graph->arcs) + 16, 1);
                blocks->arc_values[arc - graph->arcs] = blocks->values[i / 2];
            }
        }
}

/* Sets the start and end of the block's rows. An arc's lift then holds its place in the block, and
 * the bit for its direction. */
static void deal_to_rows(Graph *graph, const Blocks *blocks, int block, Arc *copy, int64_t *end) {
    const int32_t first = block << blocks->shift,
                  last = MIN((block + 1) << blocks->shift, graph->n);
    const int64_t count = blocks->start[block + 1] - blocks->start[block];
    memcpy(copy, graph->arcs + blocks->start[block], (size_t)count * sizeof *copy);
    for (int64_t i = 0; i < count; i++)
        end[first + (copy[i].lift >> 1)]++;
    for (int64_t u = first, total = blocks->start[block]; u < last; u++) {
        graph->start[u] = total;
        graph->size[u] = 1;
        total += end[u];
        end[u] = graph->start[u];
    }
    for (int64_t i = 0; i < count; i++)
        graph->arcs[end[first + (copy[i].lift >> 1)]++] =
            (Arc){copy[i].to, (int32_t)i << 1 | (copy[i].lift & 1)};
}

/* Makes a row plain, and returns how many of its arcs came in both directions. */
static int64_t finish_plain_row(Graph *graph, int32_t u, int64_t *end) {
    int64_t both_ways = 0;
    for (int64_t i = graph->start[u]; i < *end; i++)
        graph->arcs[i].lift = 1 << (graph->arcs[i].lift & 1);
    (void)tidy_row(graph, u, false, end);
    for (int64_t i = graph->start[u]; i < *end; i++) {
        both_ways += graph->arcs[i].lift == 3;
        graph->arcs[i].lift = PLUS_EDGE_LIFT;
    }
    return both_ways;
}

static int compare_arcs(const void *first, const void *second) {
    const Arc *a = first, *b = second;
    return a->to != b->to ? a->to - b->to : a->lift - b->lift;
}

/* Sorts a row, with its repeats in the order of the input. `values` are the block's. */
static void finish_valued_row(Arc *arcs, int64_t count, const double *values, double *arc_values) {
    sort_arcs(arcs, count);
    for (int64_t first = 0, end = 0; count > SHORT_ROW && first < count; first = end) {
        while (end < count && arcs[end].to == arcs[first].to)
            end++;
        if (end - first > 1)
            qsort(arcs + first, (size_t)(end - first), sizeof *arcs, compare_arcs);
    }
    for (int64_t i = 0; i < count; i++) {
        arc_values[i] = values ? values[arcs[i].lift >> 1] : 1;
        arcs[i].lift &= 1;
    }
}

/* `copy` has room for the largest block's arcs, and so for its values. */
static int64_t finish_block(Graph *graph, const Blocks *blocks, int block, void *copy,
                            int64_t *end) {
    const int64_t start = blocks->start[block];
    int64_t both_ways = 0;
    deal_to_rows(graph, blocks, block, copy, end);
    if (blocks->values)
        memcpy(copy, blocks->arc_values + start,
               (size_t)(blocks->start[block + 1] - start) * sizeof(double));
    for (int32_t u = block << blocks->shift; u < MIN((block + 1) << blocks->shift, graph->n); u++)
        if (blocks->arc_values)
            finish_valued_row(graph->arcs + graph->start[u], end[u] - graph->start[u],
                              blocks->values ? copy : NULL, blocks->arc_values + graph->start[u]);
        else
            both_ways += finish_plain_row(graph, u, &end[u]);
    return both_ways;
}

static bool deal_arcs(Graph *graph, const int32_t *endpoints, int64_t edges, int threads,
                      const double *values, double *arc_values, int64_t *both_ways) {
    SCOPED(arena_free) Arena arena = {0};
    Blocks *blocks = ARENA_NEW(&arena, Blocks, 1);
    int64_t *end = ARENA_NEW(&arena, int64_t, graph->n), both = 0;
    Arc *copies = NULL;
    if (!arena.failed) {
        blocks->shares = edges > 100000 ? MIN(threads, MAX_SHARES) : 1;
        blocks->values = values;
        blocks->arc_values = arc_values;
        while (graph->n >> blocks->shift >= BLOCKS)
            blocks->shift++;
        deal_to_blocks(graph, endpoints, 2 * edges, blocks);
        copies = ARENA_NEW(&arena, Arc, blocks->shares * blocks->largest);
    }
    if (copies) {
#pragma omp parallel for num_threads(blocks->shares) schedule(dynamic) reduction(+ : both)
        for (int block = 0; block < BLOCKS; block++)
            both += finish_block(graph, blocks, block,
                                 copies + omp_get_thread_num() * blocks->largest, end);
        pack_rows(graph, end);
        graph->singleton_cost = arc_count(graph) / 2;
    }
    *both_ways = both / 2;
    return copies;
}

static const Graph PLAIN = {.repulsion = 1, .typical_weight = 1};

bool graph_from_arcs(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges, int threads,
                     int64_t *both_ways) {
    return graph_allocate(graph, n, 2 * edges, &PLAIN) &&
           deal_arcs(graph, endpoints, edges, threads, NULL, NULL, both_ways);
}

double *graph_from_rows(Graph *graph, int32_t n, const int32_t *endpoints, const double *values,
                        int64_t edges, int threads) {
    double *arc_values = graph_allocate(graph, n, 2 * edges, &PLAIN)
                             ? ARENA_NEW(&graph->arena, double, 2 * edges + PREFETCH_ARCS)
                             : NULL;
    return arc_values &&
                   deal_arcs(graph, endpoints, edges, threads, values, arc_values, &(int64_t){0})
               ? arc_values
               : NULL;
}

bool graph_from_edges(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges) {
    int64_t both_ways = 0;
    return graph_from_arcs(graph, n, endpoints, edges, 1, &both_ways);
}

bool graph_contract(Graph *result, const Graph *graph, const int32_t *group, int32_t groups) {
    SCOPED(arena_free) Arena arena = {0};
    int64_t *end = ARENA_NEW(&arena, int64_t, groups);
    const bool allocated = graph_allocate(result, groups, arc_count(graph), graph) && !arena.failed;
    if (allocated) {
        int64_t inner_lift = 0, inner_pairs = 0;
        for (int32_t u = 0; u < graph->n; u++) {
            result->start[group[u] + 1] += degree(graph, u);
            inner_pairs += (int64_t)result->size[group[u]] * graph->size[u];
            result->size[group[u]] += graph->size[u];
            if (result->sources)
                result->sources[group[u]] |= graph->sources[u];
        }
        for (int32_t g = 0; g < groups; g++) {
            end[g] = result->start[g];
            result->start[g + 1] += result->start[g];
        }
        for (int32_t u = 0; u < graph->n; u++) {
            Arc *next = result->arcs + end[group[u]];
            end[group[u]] += degree(graph, u);
            FOR_ARCS (arc, graph, u) {
                __builtin_prefetch(&group[arc_ahead(arc, 1)->to]);
                *next++ = (Arc){group[arc->to], arc->lift};
            }
        }
        for (int32_t g = 0; g < groups; g++)
            inner_lift += tidy_row(result, g, true, &end[g]);
        pack_rows(result, end);
        result->singleton_cost =
            graph->singleton_cost - (inner_lift / 2 - graph->repulsion * inner_pairs);
    }
    return allocated;
}

bool graph_induce(Graph *result, const Graph *graph, const int32_t *vertices, int32_t count,
                  int32_t *local) {
    int64_t arcs = 0, positive = 0;
    for (int32_t i = 0; i < count; i++)
        arcs += MIN(degree(graph, vertices[i]), count);
    if (!graph_allocate(result, count, arcs, graph))
        return false;
    for (int32_t i = 0; i < count; i++)
        local[vertices[i]] = i;
    arcs = 0;
    for (int32_t i = 0; i < count; i++) {
        FOR_ARCS (arc, graph, vertices[i]) {
            __builtin_prefetch(&local[arc_ahead(arc, 1)->to]);
            __builtin_prefetch(&graph->size[arc_ahead(arc, 1)->to]);
            if (local[arc->to] < 0)
                continue;
            result->arcs[arcs++] = (Arc){local[arc->to], arc->lift};
            positive += MAX(arc_weight(graph, vertices[i], arc), 0);
        }
        result->start[i + 1] = arcs;
        result->size[i] = graph->size[vertices[i]];
        if (result->sources)
            result->sources[i] = graph->sources[vertices[i]];
    }
    for (int32_t i = 0; i < count; i++)
        local[vertices[i]] = -1;
    result->singleton_cost = positive / 2;
    return true;
}

bool graph_branch(Graph *result, const Graph *graph, int32_t u, int32_t v, int32_t penalty,
                  int32_t *map) {
    for (int32_t w = 0; w < graph->n; w++)
        map[w] = penalty || w < u ? w : (w == u ? v : w) - 1;
    if (!graph_contract(result, graph, map, graph->n - !penalty))
        return false;
    if (penalty) {
        Arc *arc = find_arc(result, u, v);
        find_arc(result, v, u)->lift = arc->lift =
            (int32_t)MAX((int64_t)arc->lift - penalty, -INT32_MAX);
    }
    return true;
}

int64_t positive_weight(const Graph *graph, int32_t u) {
    int64_t total = 0;
    FOR_ARCS (arc, graph, u) {
        total += MAX(arc_weight(graph, u, arc), 0);
    }
    return total;
}

double absolute_weight(const Graph *graph) {
    double total_size = 0, total = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        total += (double)graph->repulsion * graph->size[u] * total_size;
        total_size += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            const int64_t weight = arc_weight(graph, u, arc);
            total += (double)(llabs(weight) + weight - arc->lift) / 2;
        }
    }
    return total;
}

int64_t set_gain(const Graph *graph, const int32_t *members, int32_t count) {
    int64_t gain = 0, size = 0;
    for (int32_t i = 0; i < count; i++) {
        const int32_t u = members[i];
        gain -= graph->repulsion * size * graph->size[u];
        size += graph->size[u];
        if (degree(graph, u) > 8 * i) {
            for (int32_t j = 0; j < i; j++)
                gain += pair_lift(graph, u, members[j]);
            continue;
        }
        /* Long strides keep a huge set of low degrees from taking quadratic time. */
        const int32_t stride = 1 + i / (1 + degree(graph, u)) / 8;
        int32_t j = 0;
        FOR_ARCS (arc, graph, u) {
            if (arc->to > u)
                break;
            for (int32_t leap = stride; leap > 1; leap /= 2)
                while (j + leap <= i && members[j + leap] <= arc->to)
                    j += leap;
            while (members[j] < arc->to)
                j++;
            gain += members[j] == arc->to ? arc->lift : 0;
        }
    }
    return gain;
}

int64_t clustering_gain(const Graph *graph, const int32_t *labels, int32_t *scratch) {
    int32_t *cluster_size = memset(scratch, 0, (size_t)graph->n * sizeof *scratch);
    int64_t lift = 0, pairs = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        pairs += (int64_t)cluster_size[labels[u]] * graph->size[u];
        cluster_size[labels[u]] += graph->size[u];
        FOR_ARCS (arc, graph, u) {
            __builtin_prefetch(&labels[arc_ahead(arc, 1)->to]);
            lift += labels[arc->to] == labels[u] ? arc->lift : 0;
        }
    }
    return lift / 2 - graph->repulsion * pairs;
}
