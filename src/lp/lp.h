/* The cluster LP of one graph, in resumable slices of work. Column generation and the star LP each
 * prove a limit, and the work goes to the one that is ahead.
 *
 * Vertices are priced in the order of their numbers, which should be a degeneracy order. */
#pragma once

#include "lp/state.h"

/* Starts from a clustering. Always call lp_free(), and do not move the Lp in between. */
Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels);
/* Takes over columns and duals, where their vertex u is `map[u]` here, or nowhere if negative. */
Status lp_warm_start(Context *context, Lp *lp, const SetList *columns, const double *dual,
                     int32_t n, const int32_t *map);
/* The same for the stars. */
Status lp_resume_stars(Context *context, Lp *lp, const StarSnapshot *snapshot, const int32_t *map);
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
