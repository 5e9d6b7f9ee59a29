/* Long paths for the cycle LP, which a search around an edge cannot reach. They come from a
 * spanning forest of the edges that have most weight to spare (Kruskal, 1956). Growing it takes
 * about linear time, and a path costs only its length. */
#pragma once

#include "bound/paths.h"

typedef struct {
    Hop *up; /* to each vertex's parent */
    int32_t *depth;
    int32_t *root;
} Forest;

typedef struct {
    int32_t u, v;
    int64_t weight;
} CycleEdge;

/* Takes the edges in ascending order of `rank`, which lies below `ranks`, and none of a negative
 * rank. False if out of memory. */
bool grow_forest(const Forest *forest, const Network *network, const CycleEdge *edges,
                 const int32_t *rank, int32_t edge_count, int32_t ranks);
/* As find_short_path(), but a hop adds nothing to a path's length. */
int path_in_forest(const Forest *forest, const Network *network, int32_t from, int32_t to,
                   int32_t limit, int32_t path[MAX_PATH]);
