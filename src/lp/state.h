/* What the cluster LP of one graph keeps between slices of work. */
#pragma once

#include "bound/stars.h"
#include "external/simplex.h"
#include "lp/proximal.h"
#include "model/proof.h"

typedef struct {
    const Graph *graph;
    Pool pool;
    Proximal master; /* its duals are the current ones for either method */
    Simplex simplex;
    bool use_simplex, simplex_failed;
    double *floor;

    int32_t core; /* its first vertex; n while there is none */
    Graph core_graph;
    StarLp stars;
    bool stars_stalled, pricing_suffices;

    Proof *proof;
    double gain_limit; /* the sum of its dual: no clustering gains more */
    /* No more work can lower the limit: at all, or by a whole unit if that is all that is asked. */
    bool converged;

    double *trial_dual, *violation, *dual_when_priced;
    bool *skip, *is_unfinished;
    int32_t *labels;
    SetList found;
    uint32_t round, slices;
    int32_t unfinished; /* roots, in the last exact pass */
    int64_t work, exact_work;
    double error, tolerance;
    Arena arena;
} Lp;

#define EXACT_VALUE (-1)

/* Whether the bound and the pairs' values come from the stars, and not from the columns. */
static inline bool stars_hold_bound(const Lp *lp) {
    return lp->core == 0 && !lp->converged;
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
