/* Long paths for the cycle LP, which a search around an edge cannot reach. They come from a
 * spanning forest of the edges that have most weight to spare (Kruskal, 1956). Growing it takes
 * about linear time. A path costs its edges, and ruling one out costs only those that have z > 0.
 */
#pragma once

#include "bound/paths.h"

typedef struct {
    Hop up; /* to the parent */
    int32_t depth;
    int32_t gate; /* the first vertex from here upward whose hop had z > 0, or else the root */
} TreeVertex;

typedef struct {
    TreeVertex *vertices;
    int32_t *root;
    const float *target; /* of each edge; where it is positive, it is z */
} Forest;

typedef struct {
    int32_t u, v;
    int64_t weight;
} CycleEdge;

/* Takes the edges in ascending order of `rank`, which lies below `ranks`, and none of a negative
 * rank. False if out of memory. */
bool grow_forest(const Forest *forest, const Network *network, const CycleEdge *edges,
                 const int32_t *rank, int32_t edge_count, int32_t ranks);
/* Writes the edges, in order, of the path between two vertices of one tree, and returns how many;
 * 0 if their z adds up to `limit`. Adds to `*work`. */
int path_in_forest(const Forest *forest, int32_t from, int32_t to, float limit,
                   int32_t path[MAX_PATH], int64_t *work);
