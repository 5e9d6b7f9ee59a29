/* The steps of checking a lower bound. docs/certificates.md gives the format and the argument. */
#pragma once

#include "base/partition.h"
#include "model/graph.h"
#include "verify/verify.h"

/* Duals and multipliers are whole multiples of 1 / UNIT. */
enum { UNIT = 1 << 22 };

typedef VECTOR(int64_t) Numbers;

/* reductions.c: checks that some optimum keeps each node together and each spare vertex alone. */
Status check_reductions(Checker *checker, const Graph *graph, const int32_t *atom,
                        const int32_t *node, const bool *spare);

/* dual_stars.c: checks that no set of vertices from `core` on gains more than its duals. */
Status check_stars(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const Numbers *stars);
/* dual_search.c: checks that no minimal violated set has its first vertex before `core`. */
Status check_roots(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core);
/* dual_weighted.c: the same for any weights. */
Status check_weighted_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                            int32_t core);
