/* Some of an instance's vertices with their true weights, and the exact cost of clustering them. */
#pragma once

#include "verify/bound/numbers.h"

/* Its vertex i is the instance's vertex[i]. The instance's v is its place[v] - first, if that lies
 * from 0 to `count` - 1. */
typedef struct {
    const Instance *instance;
    const int32_t *vertex, *place;
    int32_t first, count;
} Region;

/* -1 if the arc leaves the region. */
static inline int32_t far_end(const Region *region, const Arc *arc) {
    const int32_t i = region->place[arc->to] - region->first;
    return i >= 0 && i < region->count ? i : -1;
}

typedef struct {
    int64_t inside, between; /* clusters */
} UnlistedPairs;

/* The cost of the pairs within the region. Labels lie below its count. */
Status region_cost(Checker *checker, const Region *region, const int32_t *labels, mpq_t cost,
                   UnlistedPairs *unlisted);
