/* Turns the proximal master's weights, which may overload a vertex a little, into a solution. */
#pragma once

#include "lp/state.h"

/* Replaces the LP's solution if the new one is better, and sets `*gain` to the new one's gain.
 * False if out of memory. */
bool fit_mean_weights(Lp *lp, double *gain);
