/* Compares a back end's step on a factor with a plain one in double precision. */
#pragma once

#include "backend/backend.h"

/* Sets `*mismatch` if they differ, and otherwise leaves it. */
Status compare_factor_steps(Context *context, Backend *backend, const char **mismatch);

/* Random targets, of which some are not held, and a small factor. On failure sets `arena->failed`.
 */
FactorStep sample_factor(uint64_t seed, int32_t order, int32_t rank, Arena *arena);
