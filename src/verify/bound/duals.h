/* The ways of checking that a leaf's dual is feasible. */
#pragma once

#include "verify/bound/numbers.h"
#include "verify/bound/penalties.h"

/* Checks a dual on the nodes from `core` on, by stars, bicliques and a factor, one row of pairs at
 * a time.
 * As a leaf lists them. `factor` has a row for each of `factor_nodes`. */
typedef struct {
    Numbers stars, bicliques, factor, factor_nodes;
} LeafTerms;

Status check_terms(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const LeafTerms *terms);

/* Checks a dual by search, for weights of +-1.
 * Checks that no minimal violated set has its first vertex before `core`. */
Status check_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                   const Penalties *penalties, int32_t core);

/* Checks a dual by search, for any weights.
 * The same for any weights. */
Status check_weighted_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                            const Penalties *penalties, int32_t core);

/* Checks a dual by visiting the sets inside an ellipsoid.
 * Reads the leaf's "ellipsoid". */
Status check_ellipsoid(Checker *checker, const Graph *graph, const int64_t *dual,
                       const json_t *leaf);

/* Checks the duals of groups of hubs, given that those of the other nodes are feasible.
 * Sets `rest` to the graph without the hubs' arcs, whose dual the caller must check. Always free
 * its arena. */
Status check_hubs(Checker *checker, const Graph *graph, const int64_t *dual, const Numbers *hubs,
                  Graph *rest);
