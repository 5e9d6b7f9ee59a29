/* A feasible dual from star inequalities, for dense graphs on which exact pricing is slow.
 *
 * In any set, the pairs from a centre to some leaves outnumber the pairs among those leaves by at
 * most 1, and by at most 0 if the centre is absent. Take multiples of such stars off the weights.
 * Charging each multiplier to its centre, and each positive residual to its two ends, then gives
 * a feasible dual. The multipliers come from the LP over pairs, by the method of proximal.h. */
#pragma once

#include "model/sets.h"

enum { MAX_STAR_VERTICES = 4096, MAX_STAR_SIZE = 48 };

/* A star is a set of the numbers 2v for its leaves and 2v + 1 for its centre. */
static inline bool is_centre(int32_t member) {
    return member & 1;
}

/* The matrices hold pairs above the diagonal, and on it the presence of each vertex. */
typedef struct {
    const Graph *graph;
    size_t stride;
    float *centre;
    float *
        target; /* centre + residual / typical weight; clipped to [0, 1], it is the LP's solution */
    float *y;   /* that solution in full, for separation */
    double *price; /* of each vertex: the dual that it has anyway */
    SetList stars; /* weighted by their multipliers */

    double *dual; /* at least `price`, feasible, and in multiples of 2^-DUAL_BITS */
    double limit; /* its sum */
    uint32_t round;
    int64_t work;
    Arena arena;
} StarLp;

/* Starts from a clustering, with prices of 0. Always call star_lp_free(). */
Status star_lp_start(Context *context, StarLp *lp, const Graph *graph, const int32_t *labels);
/* Takes over the state of another, whose vertex u is `map[u]` here. */
Status star_lp_inherit(Context *context, StarLp *lp, const StarLp *parent, const int32_t *map);
/* Works until the limit is below `goal`, or `work` is spent. */
Status star_lp_improve(Context *context, StarLp *lp, int64_t work, double goal);
void star_lp_free(StarLp *lp);

/* separation.c: appends stars that `lp->y` violates, with weight 0. False if out of memory. */
bool separate_stars(Context *context, StarLp *lp);
