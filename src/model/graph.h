/* An instance in compressed sparse rows.
 *
 * A pair weighs w(u, v) = lift(u, v) - repulsion * size(u) * size(v), where an unlisted pair has
 * no lift. A plain instance has sizes 1, repulsion 1 and lift 2 on each +edge. Contracting
 * vertices only adds up sizes and lifts, so reduced instances need no second solver.
 * A clustering costs singleton_cost less its gain, the weight of the pairs inside its clusters. */
#pragma once

#include "base/context.h"

enum { PLUS_EDGE_LIFT = 2, MAX_VERTICES = 100000000, MAX_EDGES = 500000000 };
/* The magnitudes of a weighted graph's lifts add up to no more than this. */
enum { MAX_TOTAL_LIFT = (1 << 30) - 1 };

typedef struct {
    int32_t to, lift;
} Arc;

typedef struct {
    int32_t n;
    int64_t *start; /* the arcs of u, ascending, are arcs[start[u] .. start[u + 1]) */
    Arc *arcs;
    int32_t *size;
    int64_t repulsion;
    int64_t singleton_cost;
    bool is_weighted;      /* not derived from a plain instance, so rules for weights of +-1 fail */
    double typical_weight; /* sets the scale of steps and temperatures; 1 unless weighted */
    /* See quotas.h. */
    int32_t max_size;  /* of a cluster, or 0 */
    uint64_t *sources; /* a bit for each that the vertex holds, or NULL */
    Arena arena;
} Graph;

static inline bool has_quotas(const Graph *graph) {
    return graph->max_size || graph->sources;
}

#define FOR_ARCS(arc, graph, u)                                                                    \
    for (const Arc *arc = (graph)->arcs + (graph)->start[u],                                       \
                   *arc##_end = (graph)->arcs + (graph)->start[(u) + 1];                           \
         (arc) != arc##_end; (arc)++)

/* The arc one or two stages ahead of a scan, for prefetching. The array is padded for this. */
enum { PREFETCH_ARCS = 24 };
static inline const Arc *arc_ahead(const Arc *arc, int stages) {
    return arc + (ptrdiff_t)stages * PREFETCH_ARCS;
}

static inline int32_t degree(const Graph *graph, int32_t u) {
    return (int32_t)(graph->start[u + 1] - graph->start[u]);
}

static inline int64_t arc_count(const Graph *graph) {
    return graph->start[graph->n];
}

/* How many pairs of the original vertices lie between two contracted ones. */
static inline int64_t pair_size(const Graph *graph, int32_t u, int32_t v) {
    return (int64_t)graph->size[u] * graph->size[v];
}

static inline int64_t arc_weight(const Graph *graph, int32_t u, const Arc *arc) {
    return arc->lift - graph->repulsion * graph->size[u] * graph->size[arc->to];
}

/* O(log degree(u)); NULL if the pair is unlisted. */
static inline Arc *find_arc(const Graph *graph, int32_t u, int32_t v) {
    Arc *base = graph->arcs + graph->start[u];
    int32_t count = degree(graph, u);
    if (count == 0)
        return NULL;
    for (; count > 1; count -= count / 2)
        base += base[count / 2].to <= v ? count / 2 : 0;
    return base->to == v ? base : NULL;
}

static inline int32_t pair_lift(const Graph *graph, int32_t u, int32_t v) {
    const Arc *arc =
        degree(graph, u) <= degree(graph, v) ? find_arc(graph, u, v) : find_arc(graph, v, u);
    return arc ? arc->lift : 0;
}

static inline int64_t pair_weight(const Graph *graph, int32_t u, int32_t v) {
    return pair_lift(graph, u, v) - graph->repulsion * graph->size[u] * graph->size[v];
}

/* These return false when out of memory, and leave a graph that graph_free() accepts. */

/* Room for `n` vertices and `arcs` arcs, all zero, with the repulsion and the quotas of `like`. */
bool graph_allocate(Graph *graph, int32_t n, int64_t arcs, const Graph *like);
/* A plain instance. Loops and repeats among the pairs of `endpoints` are dropped. */
bool graph_from_edges(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges);
/* The same, and counts the pairs that are listed in both directions. */
bool graph_from_arcs(Graph *graph, int32_t n, const int32_t *endpoints, int64_t edges, int threads,
                     int64_t *both_ways);
/* An arc at both ends of every edge, which is no loop. Repeats stay, in their order, and a lift is
 * 1 at an edge's second end and else 0. Returns each arc's value, in the graph's arena; they are
 * all 1 if `values` is NULL. */
double *graph_from_rows(Graph *graph, int32_t n, const int32_t *endpoints, const double *values,
                        int64_t edges, int threads);
/* Contracts each vertex u into group[u], of `groups` in all. Costs carry over. */
bool graph_contract(Graph *result, const Graph *graph, const int32_t *group, int32_t groups);
/* The subgraph on ascending `vertices`, with the sum of its positive weights as singleton cost.
 * `local` is scratch for every vertex, all -1 before and after. */
bool graph_induce(Graph *result, const Graph *graph, const int32_t *vertices, int32_t count,
                  int32_t *local);
/* One side of a branch on the listed pair u < v. With a penalty, that comes off the pair's weight;
 * with none, u is merged into v. `map` receives each vertex's new number. */
bool graph_branch(Graph *result, const Graph *graph, int32_t u, int32_t v, int32_t penalty,
                  int32_t *map);
void graph_free(Graph *graph);

static inline int32_t max_penalty(const Graph *graph) {
    return graph->is_weighted ? MAX_TOTAL_LIFT : 1 << 20;
}

/* The size of one pass over the graph, in the steps that budgets count. */
static inline int64_t sweep_work(const Graph *graph) {
    return arc_count(graph) + 20 * (int64_t)graph->n;
}

int64_t positive_weight(const Graph *graph, int32_t u);
/* The sum of all pairs' weights, without their signs. */
double absolute_weight(const Graph *graph);
/* The weight inside a set of ascending vertices. */
int64_t set_gain(const Graph *graph, const int32_t *members, int32_t count);
/* Labels lie below n; `scratch` holds n numbers. */
int64_t clustering_gain(const Graph *graph, const int32_t *labels, int32_t *scratch);
