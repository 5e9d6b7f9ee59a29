/* Short paths over positive edges, for the cycle LP: Dijkstra's search from both ends, with whole
 * lengths in buckets. It gives up after a limited number of arcs, so a hub costs no more than that.
 */
#pragma once

#include "base/memory.h"

/* The length of an edge whose z is 1. Every edge is at least 1 long, so that short cycles win. */
enum { FULL_LENGTH = 128, MAX_PATH = 1024 };

typedef struct {
    int32_t to, edge;
} Hop;

typedef struct {
    int32_t n;
    int64_t *start;
    Hop *hops;
    uint8_t *length; /* of each edge */
} Network;

typedef struct {
    int16_t distance[2]; /* from either end, plus 1; 0 if it has not been reached */
    Hop back[2];
} Reached;

typedef struct {
    const Network *network;
    Reached *reached;
    struct Waiting {
        int32_t vertex, next;
    } * waiting;
    int64_t max_scanned, work; /* the former is of arcs, from either end */
} PathFinder;

void path_finder_allocate(PathFinder *finder, Arena *arena, const Network *network,
                          int64_t max_scanned);
/* Writes the edges, in order, of a path shorter than `limit`, and returns how many; 0 if it finds
 * none. `salt` varies the choice among equal paths. */
int find_short_path(PathFinder *finder, int32_t from, int32_t to, int32_t limit, uint32_t salt,
                    int32_t path[MAX_PATH]);
