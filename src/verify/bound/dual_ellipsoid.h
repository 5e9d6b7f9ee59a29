/* Checks a dual by visiting the sets inside an ellipsoid. */
#pragma once

#include "verify/bound/numbers.h"

/* Reads the leaf's "ellipsoid". */
Status check_ellipsoid(Checker *checker, const Graph *graph, const int64_t *dual,
                       const json_t *leaf);
