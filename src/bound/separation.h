/* The search for violated stars. */
#pragma once

#include "bound/star_state.h"

/* Appends stars that `lp->y` violates, with weight 0. False if out of memory. */
bool separate_stars(Context *context, StarLp *lp);
