/* Exact pricing: branch and bound over the sets of a neighbourhood that hold its root. A node costs
 * the number of candidates times the number of sizes still open. Their count can be exponential, so
 * the search has a limit on its work, and then returns an upper bound. */
#pragma once

#include "lp/neighbourhood.h"

enum { SIZES_AT_ONCE = 8 };
typedef double SizeBlock[SIZES_AT_ONCE];

typedef struct {
    int32_t vertex;
    double size;
    double margin; /* w(v, chosen) - dual(v) */
    double reach;  /* lift to the candidates */
} Entry;

/* In units of 2^-DUAL_BITS. The reach is the positive weight to the candidates. */
typedef struct {
    int32_t vertex;
    int64_t margin, reach;
} WholeEntry;

typedef struct {
    VECTOR(Entry) stack;
    VECTOR(WholeEntry) whole_stack;
    SizeBlock *worth, *best_with;
    int32_t *members; /* out: the most violated set, if `count` is not 0 */
    int32_t count;
} Exact;

typedef struct {
    double found; /* the violation of `members`, or 0 */
    double bound; /* no minimal violated set exceeds it; equals `found` if the search ended */
    bool failed;  /* out of memory */
} Verdict;

void exact_allocate(Exact *exact, Arena *arena, int32_t n);
Verdict exact_search(Context *context, Exact *exact, Neighbourhood *near, int64_t max_work);
/* weighted_search.c: the same for any weights, with a weaker bound. */
Verdict weighted_search(Context *context, Exact *exact, Neighbourhood *near, int64_t max_work);
