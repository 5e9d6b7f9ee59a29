/* Checks a dual by search, for any weights. */
#pragma once

#include "verify/bound/penalties.h"

/* The same for any weights. */
Status check_weighted_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                            const Penalties *penalties, int32_t core);
