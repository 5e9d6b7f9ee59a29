/* The cluster LP of one graph by column generation, in resumable slices of work.
 *
 * Vertices are priced in the order of their numbers, which should be a degeneracy order. */
#pragma once

#include "lp/proximal.h"
#include "lp/simplex.h"

typedef struct {
    const Graph *graph;
    Pool pool;
    Proximal master; /* its duals are the current ones for either method */
    Simplex simplex;
    bool use_simplex, simplex_failed;
    double *floor;

    /* A feasible dual, in multiples of 2^-DUAL_BITS. No clustering gains more than its sum. */
    double *proved_dual, gain_limit;
    /* No more work can lower the limit: at all, or by a whole unit if that is all that is asked. */
    bool converged;

    double *trial_dual, *violation, *dual_when_priced;
    bool *skip;
    SetList found;
    uint32_t round;
    int64_t work, exact_work;
    double error, tolerance;
    Arena arena;
} Lp;

#define EXACT_VALUE (-1)

/* Starts from a clustering. Always call lp_free(). */
Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels);
Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels);
/* Works until the limit is below `known_gain` + 1, the LP converges, or `work` is spent. With
 * EXACT_VALUE it aims at the LP's value, and not just at its integer part. */
Status lp_improve(Context *context, Lp *lp, int64_t work, int64_t known_gain);
/* Replaces `z` by a feasible solution. */
Status lp_solution(Context *context, Lp *lp, int64_t work, SetList *z);
void lp_free(Lp *lp);
