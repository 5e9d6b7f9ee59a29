/* The SDP bound, for dense graphs without structure, as one more block of the star LP's
 * multipliers.
 *
 * For a PSD matrix S, the entries of S on any set add up to at least 0. So adding S to the weights,
 * and charging half of each diagonal entry to its vertex, lowers no set's gain, and the stars then
 * work on what is left. A step on S takes y off it, and drops the negative eigenvalues. Without
 * stars that is ADMM (Wen, Goldfarb and Yin, 2010). It costs one eigendecomposition, O(n^3), and
 * all pairs are held. */
#pragma once

#include "bound/stars/state.h"

/* With S = 0. It counts from the next refresh. False if out of memory. */
bool semidefinite_start(StarLp *lp, Backend *backend);
/* Updates S, its factor and the targets. */
Status step_on_matrix(Context *context, StarLp *lp);
