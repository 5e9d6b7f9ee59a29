/* The least slack of each cell of a grid. */
#pragma once

#include "analysis/triangles/grid.h"

typedef struct {
    double *of_cell, of_pair[MAX_INTERVALS];
    bool rigorous; /* false if the rule is no polynomial, and was interpolated */
} Minima;

/* Lower bounds on slack, up to floating-point rounding. `minima->of_cell` has room for each cell.
 */
Status bound_slack(Context *context, Backend *backend, const Rule *rule, const Grid *grid,
                   double alpha, Minima *minima);
