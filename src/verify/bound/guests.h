/* The graphs of a proof's regions. Each has its members, and as guests the nodes of later regions
 * that a member attracts. Two guests weigh 0. So a positive pair counts in one of these graphs, and
 * a negative one in at most one, and their upper bounds add up. */
#pragma once

#include "verify/bound/numbers.h"

typedef struct {
    const Graph *graph;
    int32_t count; /* of regions with a proof; the nodes of one more attract only earlier ones */
    int32_t *region_of, *list, *place;
    Groups members;
    Arena arena;
} Guests;

/* Always free the arena. */
Status read_regions(Checker *checker, const Graph *graph, const json_t *proof, int32_t count,
                    Guests *guests);
/* Always free the arena of `own`. */
Status build_region(Checker *checker, Guests *guests, int32_t region, Graph *own);
