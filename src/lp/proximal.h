/* The restricted LP by the proximal method of multipliers, for models too large for the simplex
 * method. Each step projects the duals onto the pool's constraints by Hildreth's (1957) coordinate
 * ascent, in time linear in the pool. Its duals are central, which eases pricing. */
#pragma once

#include "model/pool.h"

typedef struct {
    double *dual;
    double *slack; /* the multiplier of dual >= 0, that is, the singleton's weight */
    double *load;  /* scratch */
    double step;
} Proximal;

/* Takes `steps` steps, and returns the total by which weights and duals miss optimality. */
double proximal_improve(Context *context, const Proximal *proximal, const Graph *graph, Pool *pool,
                        int steps, int64_t *work);
