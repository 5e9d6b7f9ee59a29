/* What the cluster LP of one graph keeps between slices of work. */
#pragma once

#include "bound/stars/stars.h"
#include "external/simplex.h"
#include "lp/proximal.h"
#include "model/proof.h"

typedef struct {
    const Graph *graph;
    Pool pool;
    Proximal master; /* its duals are the current ones for either method */
    Simplex simplex;
    bool use_simplex, simplex_failed, use_ellipsoid;
    double *floor;

    Backend *backend; /* for the SDP, which is left out if this is NULL */
    StarLp stars;
    bool has_stars, stars_slowed, stars_stalled, pricing_suffices;
    double star_limit, pricing_limit; /* the best that each method has proved */
    struct {
        int64_t work;
        double limit;
    } star_mark; /* where the stars stood when their progress was last judged */
    int star_halvings, column_halvings; /* of each method's share of a slice */

    Proof *proof;
    double gain_limit; /* the sum of its dual: no clustering gains more */
    /* No more work can lower the limit: at all, or by a whole unit if that is all that is asked. */
    bool converged;

    double *trial_dual, *violation, *dual_when_priced;
    bool *skip, *is_unfinished;
    int32_t *labels, *scratch;
    SetList found;
    uint32_t round, slices;
    int32_t unfinished; /* roots, in the last exact pass */
    int64_t work, exact_work, column_allowance;
    double error, tolerance;
    Arena arena;
} Lp;

#define EXACT_VALUE (-1)

/* Whether the bound and the pairs' values come from the stars, and not from the columns. */
static inline bool stars_hold_bound(const Lp *lp) {
    return lp->has_stars && !lp->converged;
}

/* Moves the floors of the simplex master to just below the current duals. */
void centre_box(Lp *lp);
/* Makes `dual` the proof if its sum is the least so far. */
Status offer_dual(Context *context, Lp *lp, const double *dual, bool rests_on_stars);

static inline double sum_of(const double *values, int32_t count) {
    double sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}
