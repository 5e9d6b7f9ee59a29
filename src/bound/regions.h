/* Splits the pairs of a graph among regions, so that the regions' upper bounds add up.
 *
 * The regions are in an order. Each owns the pairs within it, and those with its *guests*: the
 * vertices of later regions that it attracts. Every positive pair then has one owner, so no
 * clustering gains more than the owners' graphs do together. That loses nothing if no region gains
 * from a guest, and a region that does is merged with its guest's. */
#pragma once

#include "base/partition.h"
#include "model/graph.h"

typedef struct {
    int32_t *region_of; /* each vertex; below the number of vertices */
    Groups members;     /* empty for most numbers */
    int32_t *leader;    /* of each number, for merging them with unite() */
    int32_t *local;     /* scratch for every vertex */
    int64_t work;
    Arena arena, grouping;
} Regions;

/* These return false if out of memory. */

/* Takes the regions of `labels`, the largest first. Always call regions_free(). */
bool regions_start(Regions *regions, const Graph *graph, const int32_t *labels);
/* Carries out the merges that `leader` asks for, and those that keep the guests few. */
bool regions_merge(Regions *regions, const Graph *graph);
/* Lists the region's members and guests, ascending, or nothing if it owns no positive pair. */
bool list_region(Regions *regions, const Graph *graph, int32_t region, IntVector *vertices);
/* The graph on that list, in which two guests weigh 0. */
bool region_graph(Regions *regions, const Graph *graph, int32_t region, const IntVector *vertices,
                  Graph *result);
void regions_free(Regions *regions);
