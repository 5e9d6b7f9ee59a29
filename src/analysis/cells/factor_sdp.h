/* The factor-revealing SDP, by row generation on its dual.
 *
 * The dual seeks PSD matrices A and B and the largest m such that at every corner of every cell,
 * the cell's least slack less <A, Q> + <B, F> of that corner is at least m. */
#pragma once

#include "analysis/cells/minima.h"
#include "analysis/triangles/grid.h"
#include "external/csdp.h"

/* A corner of a cell, or an extreme of the degenerate triangles of an interval. */
typedef struct {
    int32_t cell; /* -1 if degenerate */
    int32_t interval[3];
    double y[3], p;
    double slack, weight; /* the weight in the worst mix */
    bool active, stays;
} Corner;

typedef struct {
    const Rule *rule;
    const Grid *grid;
    Minima minima;
    int32_t cells; /* that are not empty */
    VECTOR(Corner) corners;

    bool decided, holds;
    double optimum;
    double *dual[MAX_BLOCKS]; /* A and B in full, if the ratio holds */
    Arena arena;
} FactorSdp;

/* Always call factor_sdp_free(). */
Status factor_sdp_start(Context *context, const Rule *rule, const Grid *grid, FactorSdp *sdp);
/* Decides whether `alpha` holds, unless the job must stop. If it does not hold and
 * `want_optimum`, goes on to the optimum and the worst mix. Rows carry over between calls. */
Status factor_sdp_solve(Context *context, Backend *backend, FactorSdp *sdp, double alpha,
                        bool want_optimum);
/* Bisects for the least alpha that holds, to four decimals, and leaves its solution. 0 if none. */
Status factor_sdp_minimise(Context *context, Backend *backend, FactorSdp *sdp, double *alpha);
/* Every row, for the alpha last solved. Always call sdp_free(). */
Status factor_sdp_in_full(Context *context, const FactorSdp *sdp, Sdp *program);
void factor_sdp_free(FactorSdp *sdp);
