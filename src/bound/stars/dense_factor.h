/* The step on a factor whose rows hold most of their pairs, which the back end takes by products of
 * whole matrices. */
#pragma once

#include "backend/backend.h"
#include "bound/stars/state.h"

bool is_factor_dense(const StarLp *lp);
/* Updates L and the targets. */
Status step_on_dense_factor(Context *context, Backend *backend, StarLp *lp);
