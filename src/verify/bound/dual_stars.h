/* Checks a dual by its stars. */
#pragma once

#include "verify/bound/numbers.h"

/* Checks that no set of vertices from `core` on gains more than its duals. */
Status check_stars(Checker *checker, const Graph *graph, const int64_t *dual, int32_t core,
                   const Numbers *stars, const Numbers *factor);
