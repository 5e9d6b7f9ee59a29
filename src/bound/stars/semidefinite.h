/* The SDP bound on the cores of a graph, as one more block of the star LP's multipliers.
 *
 * For a PSD matrix S, the entries of S on any set add up to at least 0. So adding S to the weights,
 * and charging half of each diagonal entry to its vertex, lowers no set's gain, and the stars then
 * work on what is left. S is kept as L L', where L has few columns (Burer and Monteiro, 2003), and
 * a row for each vertex of a core. Cores that have few edges between them share the columns.
 *
 * With the other rows fixed, the LP's objective is convex in one row of L. So rows take turns, each
 * with a line search down its gradient. That reads only the pairs that are held, and takes no
 * eigendecomposition. Only the refresh looks at all pairs of rows. */
#pragma once

#include "bound/stars/state.h"

/* A rank is a multiple of the first. Rounded rows lie side by side in panels of the second. */
enum { RANK_STEP = 16, PANEL = 64 };

/* These return false if out of memory. A new term counts from the next refresh. */

/* Chooses the cores and the rank, from where y is fractional. L starts as small noise. */
bool semidefinite_start(StarLp *lp, uint64_t seed);
/* Adds up saved rows. `place` gives each saved vertex's number here, or -1. */
bool semidefinite_resume(StarLp *lp, const SetList *rows, const int32_t *place, double scale);
/* Updates L and the targets, row by row. */
bool step_on_sparse_factor(Context *context, StarLp *lp);

/* Sets `whole` and `shift`, so that no inner product of two rows overflows 32 bits. */
void round_factor(StarLp *lp);
static inline int32_t whole_entry(const Semidefinite *psd, int32_t row, int32_t column) {
    return psd->whole[((size_t)(row / PANEL) * psd->rank + column) * PANEL + row % PANEL];
}
/* The inner products of one rounded row with those of a panel. Returns the largest. */
int32_t multiply_panel(const Semidefinite *psd, const int32_t *row, int32_t panel,
                       int32_t *products);

/* Such a product in multiples of 1 / GRID, rounded up. */
static inline int64_t product_on_grid(const Semidefinite *psd, int64_t product) {
    enum { FINER = 2 * FACTOR_BITS - (DUAL_BITS - 1) };
    return (product * ((int64_t)1 << 2 * psd->shift) + (1 << FINER) - 1) >> FINER;
}
