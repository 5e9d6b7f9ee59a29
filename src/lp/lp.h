/* The cluster LP of one graph by column generation, in resumable slices of work.
 *
 * Vertices are priced in the order of their numbers, which should be a degeneracy order. The last
 * ones are then the dense core. Where exact pricing stalls on them, stars take its place. */
#pragma once

#include "lp/proof.h"
#include "lp/proximal.h"
#include "lp/simplex.h"
#include "lp/stars.h"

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

/* Starts from a clustering. Always call lp_free(), and do not move the Lp in between. */
Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels);
/* Takes over columns and duals, where their vertex u is `map[u]` here, or nowhere if negative. */
Status lp_warm_start(Context *context, Lp *lp, const SetList *columns, const double *dual,
                     int32_t n, const int32_t *map);
/* Starts a child of a branch from its parent. */
Status lp_start_child(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                      const int32_t *map);
Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels);
/* Works until the limit is below `known_gain` + 1, the LP converges, or `work` is spent. With
 * EXACT_VALUE it aims at the LP's value, and not just at its integer part. */
Status lp_improve(Context *context, Lp *lp, int64_t work, int64_t known_gain);
/* Replaces `z` by a feasible solution. */
Status lp_solution(Context *context, Lp *lp, int64_t work, SetList *z);
void lp_free(Lp *lp);

/* Whether the bound and the pairs' values come from the stars, and not from the columns. */
static inline bool stars_hold_bound(const Lp *lp) {
    return lp->core == 0 && !lp->converged;
}

/* Between the files of this stage: */

/* columns.c */
Status generate_columns(Context *context, Lp *lp, int64_t work, int64_t known_gain);
void centre_box(Lp *lp);
/* Makes `dual` the proof if its sum is the least so far. */
Status offer_dual(Context *context, Lp *lp, const double *dual, bool rests_on_stars);

static inline double sum_of(const double *values, int32_t count) {
    double sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}
