/* The cluster LP of one graph, solved by column generation in turns that resume.
 *
 * Vertices are priced in the order of their numbers, which should be a degeneracy order. */
#pragma once

#include "lp/columns.h"

/* Starts from a clustering. Always call lp_free(), and do not move the Lp in between. */
Status lp_start(Context *context, Lp *lp, const Graph *graph, const int32_t *labels);
/* Takes over columns and duals, where their vertex u is `map[u]` here, or nowhere if negative. */
Status lp_warm_start(Context *context, Lp *lp, const SetList *columns, const double *dual,
                     int32_t n, const int32_t *map);
/* Starts a child of a branch from its parent. With `has_cuts`, it adds cuts to any of the parent's.
 */
Status lp_start_child(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                      const int32_t *map, bool has_cuts);
/* Starts on some of the parent's vertices, where the others have a negative `map`. */
Status lp_start_remainder(Context *context, Lp *lp, const Graph *graph, const Lp *parent,
                          const int32_t *map);
Status lp_add_clustering(Context *context, Lp *lp, const int32_t *labels);
/* Replaces `z` by the master's weights, made feasible. */
Status lp_solution(Context *context, Lp *lp, SetList *z);
/* Makes those the LP's `solution`, unless that is better. */
Status lp_keep_solution(Context *context, Lp *lp);
void lp_free(Lp *lp);
