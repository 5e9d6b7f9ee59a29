/* Checks a dual by search, for weights of +-1. */
#pragma once

#include "verify/bound/penalties.h"

/* Checks that no minimal violated set has its first vertex before `core`. */
Status check_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                   const Penalties *penalties, int32_t core);
