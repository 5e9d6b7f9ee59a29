/* Cuts for the cluster LP. A cut is an odd set T of vertices, and says that the clusters hold at
 * most floor(|T| / 2) disjoint pairs of T. For three vertices that is the subset-row cut of Jepsen,
 * Petersen, Spoorendonk and Pisinger (2008). Its dual is a penalty for every second member of T in
 * a set. A penalty never falls as a set grows, so pricing may prune as if there were none. */
#pragma once

#include "base/partition.h"
#include "model/sets.h"

typedef struct {
    SetList list;    /* the weights are the penalties */
    Groups places;   /* of each vertex among the members */
    int32_t *cut_at; /* each such place */
    Arena arena;
} Cuts;

static inline int32_t cut_count(const Cuts *cuts) {
    return (int32_t)cuts->list.sets.size;
}

/* The cuts of a vertex are the cut_of() of the numbers below this. */
static inline int32_t cuts_at(const Cuts *cuts, int32_t u) {
    return cut_count(cuts) ? group_size(&cuts->places, u) : 0;
}

static inline int32_t cut_of(const Cuts *cuts, int32_t u, int32_t i) {
    return cuts->cut_at[group_items(&cuts->places, u)[i]];
}

/* Call it after the list has changed. False if out of memory. */
bool cuts_index(Cuts *cuts, int32_t n);
/* Puts u into a set, or takes it out again. `is_odd` says of each cut whether the set has an odd
 * number of its members. Returns the penalty for putting it in, with each rounded down to `grid`.
 */
double toggle_member(const Cuts *cuts, int32_t u, bool *is_odd, double grid);
void cuts_free(Cuts *cuts);
