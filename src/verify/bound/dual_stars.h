/* Checks a dual on the nodes from `core` on, by stars, bicliques and a factor, one row of pairs at
 * a time. */
#pragma once

#include "verify/bound/numbers.h"

/* As a leaf lists them. `factor` has a row for each of `factor_nodes`. */
typedef struct {
    Numbers stars, bicliques, factor, factor_nodes;
} LeafTerms;

Status check_terms(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const LeafTerms *terms);
