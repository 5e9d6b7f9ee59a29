/* The state of the star LP. */
#pragma once

#include "model/proof.h"

enum { MAX_STAR_VERTICES = 4096, MAX_STAR_SIZE = 48 };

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
