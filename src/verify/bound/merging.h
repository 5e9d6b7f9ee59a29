/* The checker's own contraction of vertices. It also makes a part's subgraph and a branch's child.
 */
#pragma once

#include "verify/bound/numbers.h"

/* Groups `first` to `first + count` become the vertices of `merged`, and other vertices are left
 * out. `group_of` is the inverse of `groups`. `*inner_gain` is the weight inside those groups.
 * False if out of memory. Always free the graph's arena.
 *
 * The positive lifts of a graph add up to less than 2^31, so no sum of them overflows. A sum below
 * the range of a lift is raised into it, which lowers no gain. */
bool merge_vertices(const Graph *graph, const Groups *groups, const int32_t *group_of,
                    int32_t first, int32_t count, Graph *merged, Wide *inner_gain);

/* Room for `n` vertices and `arcs` arcs, all zero, under the quotas of `like`. */
bool allocate_rows(Graph *graph, int32_t n, int64_t arcs, const Graph *like);
/* Adds the size and the sources of a vertex to a node that will hold it. */
void add_member(Graph *nodes, int32_t node, const Graph *graph, int32_t u);

static inline bool share_source(const Graph *graph, int32_t u, int32_t v) {
    return u != v && graph->sources && (graph->sources[u] & graph->sources[v]);
}

/* The total size that may join u in a cluster. */
static inline int64_t size_left(const Graph *graph, int32_t u) {
    return (graph->max_size ? graph->max_size : INT32_MAX) - graph->size[u];
}
