/* Checks a proof: a tree of branches and regions, whose leaves are duals. */
#pragma once

#include "verify/bound/numbers.h"

/* Finds what the proof shows: no clustering of the graph gains more than `*upper_bound`. */
Status check_proof(Checker *checker, const Graph *graph, const json_t *proof, Wide *upper_bound);
