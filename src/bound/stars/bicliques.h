/* Inequalities between two sets of any size, as one more block of the star LP's multipliers.
 *
 * Give each leaf the number 1 and each centre -t, and let s be their sum over a cluster. It is
 * whole, so s (s - 1) >= 0. For t = 1 that is the 2-partition inequality of Groetschel and
 * Wakabayashi (1990). A greater strength t uses less of the repulsion between leaves, and more of
 * that between centres.
 *
 * The pairs of two leaves are never listed. They keep a weight of at most 0 as long as no vertex's
 * load, the sum of the multipliers that it is a leaf for, exceeds the repulsion. Steps see to that.
 * A step takes one pass over the pairs that the members hold. */
#pragma once

#include "bound/stars/state.h"

/* How much a vertex's load may still grow. */
static inline double room_for_load(const StarLp *lp, int32_t u) {
    const bool is_in_core = lp->psd.count && lp->psd.row[u] >= 0;
    const double repulsion = (double)lp->graph.repulsion;
    return (is_in_core ? CORE_LOAD : 1) * repulsion - lp->load[u];
}

static inline int64_t coefficient(const StarLp *lp, int32_t member, int64_t strength) {
    return (is_centre(member) ? -strength : 1) * lp->graph.size[member >> 1];
}

/* With each charge below MAX_TOTAL_LIFT, no sum of this many overflows on the grid. */
enum { MAX_BICLIQUES = 1024 };

/* These return false if out of memory. */

/* Takes those that are whole here, as far as they fit. `place` gives each saved vertex's number
 * here, or -1. They count from the next refresh. */
bool bicliques_resume(StarLp *lp, const Bicliques *saved, const int32_t *place, double scale);
/* Gives each multiplier its best value, moved by at most `reach` targets, and drops those at 0. */
bool step_on_bicliques(Context *context, StarLp *lp, float reach);
