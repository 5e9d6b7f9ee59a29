/* A feasible dual from star inequalities (Groetschel and Wakabayashi, 1990).
 *
 * In any set, the pairs from a centre to some leaves outnumber the pairs among those leaves by at
 * most 1, and by at most 0 if the centre is absent. Take multiples of such stars off the weights.
 * Charging each multiplier to its centre, and each positive residual to its two ends, then gives
 * a feasible dual, whatever the multipliers are.
 *
 * Good ones come from the LP over pairs, by the proximal method of multipliers with Hildreth's
 * (1957) steps. Only the pairs that are near y > 0 are held, so the leaves of a hub repel each
 * other at no cost in memory. An iteration is linear in the pairs of the stars that have a
 * multiplier.
 */
#pragma once

#include "backend/backend.h"
#include "bound/stars/state.h"
#include "model/checkpoint.h"

/* Whether the pairs inside the clusters are few enough to be held. */
bool stars_fit(const Graph *graph, const int32_t *labels, int32_t *scratch);
/* Whether an unlisted pair weighs far less than a listed one, as under modularity. */
bool has_weak_repulsion(const Graph *graph);
/* Starts from a clustering, or from a snapshot whose vertex u is `map[u]` here, or nowhere if that
 * is negative. Always call star_lp_free(). */
Status star_lp_start(Context *context, StarLp *lp, const Graph *graph, const int32_t *labels);
Status star_lp_resume(Context *context, StarLp *lp, const Graph *graph,
                      const StarSnapshot *snapshot, const int32_t *map, int32_t saved_vertices);
/* Starts from the stars and other terms of `parent`, whose vertex u is `map[u]` here. */
Status star_lp_start_child(Context *context, StarLp *lp, const Graph *graph, const StarLp *parent,
                           const int32_t *map);
/* From here on the SDP works beside the stars. */
Status star_lp_add_matrix(Context *context, StarLp *lp);
/* Works until `best_upper_bound` is below `goal`, or `work` is spent. With no back end, a dense
 * factor too steps row by row. */
Status star_lp_improve(Context *context, Backend *backend, StarLp *lp, int64_t work, double goal);
void star_lp_free(StarLp *lp);
