/* How fractional a solution z is. */
#pragma once

#include "model/sets.h"

enum { X_BINS = 12, SIZE_BINS = 28 };

typedef struct {
    int32_t fractional_vertices; /* in a set of two or more whose weight is not 0 or 1 */
    int32_t largest_set;
    /* The +edges by their x = 1 - y: those at 0, those in each tenth of (0, 1), and those at 1. */
    int64_t edges_by_x[X_BINS];
    /* The vertices' mass in whole sets and in fractional ones, by size: 2, 3 to 4, 5 to 8, ... */
    double mass_by_size[2][SIZE_BINS];
} Spread;

/* False if out of memory. */
bool find_spread(const Graph *graph, const SetList *z, Spread *spread);
