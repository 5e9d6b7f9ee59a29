/* What the cluster LP of one graph keeps between turns. */
#pragma once

#include "external/simplex.h"
#include "lp/proximal.h"
#include "model/proof.h"

typedef struct {
    const Graph *graph;
    Pool pool;
    Proximal master; /* its duals are the current ones for either method */
    Simplex simplex;
    bool use_simplex, simplex_failed, use_ellipsoid;
    bool has_basis; /* GLPK has solved the pool, so it must keep its basic columns */
    double *floor;
    int32_t most_cuts;   /* that the arrays of rows have room for; 0 for the plain cluster LP */
    int idle_cut_rounds; /* in a row, that have hardly lowered the duals' sum */
    double sum_before_cuts;

    /* The primal side: see primal.h. */
    SetList solution; /* the best feasible z so far */
    double solution_gain;
    Backoff *backoffs;        /* of each vertex as a seed */
    double *dual_when_priced; /* of each vertex, when it last was a seed */
    uint64_t salt;            /* tells this LP's random numbers from those of others on the part */
    int steps;                /* of the master's next run */
    double violation_found;   /* by the last pass of local pricing */
    double distance;          /* that, and how far the solution's gain is from the duals' sum */
    bool is_priced_out;

    Proof *proof;
    double upper_bound;       /* the sum of its dual: no clustering gains more */
    double rival_upper_bound; /* what another method has proved; an exact pass must promise to beat
                                 it */
    double estimate; /* of the upper bound that the last exact pass gave, or would have given */
    /* No more work can lower the upper bound: at all, or by a whole unit if that is all that is
     * asked. */
    bool converged;

    double *trial_dual, *violation, *load;
    bool *skip, *is_unfinished;
    SetList found;
    uint32_t round;
    int32_t unfinished;                       /* roots, in the last exact pass */
    int64_t work, exact_work, ellipsoid_work; /* the last two limit one search of each kind */
    int64_t pass_work; /* of a whole exact pass, by a sample; 0 before the first */
    double error, tolerance;
    Arena arena;
} Lp;

#define EXACT_VALUE (-1)
enum { MIN_ELLIPSOID = 8 };

static inline int32_t row_count(const Lp *lp) {
    return lp->graph->n + cut_count(&lp->pool.cuts);
}

/* The objective of a dual on all rows. */
static inline double dual_sum(const Lp *lp, const double *dual) {
    double sum = 0;
    for (int32_t row = 0; row < row_count(lp); row++)
        sum += row_capacity(&lp->pool, lp->graph->n, row) * dual[row];
    return sum;
}
