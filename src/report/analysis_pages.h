/* The reports of the analyses. */
#pragma once

#include "analysis/cells/factor_sdp.h"
#include "analysis/triangles/covariance.h"
#include "analysis/triangles/table.h"
#include "report/page.h"

Status write_triangles_page(Context *context, json_t *figures, const Rule *rule,
                            const TriangleTable *table, double alpha);
Status write_instance_page(Context *context, json_t *figures, const Rule *rule,
                           const Survey *survey, const Moments *moments);
enum { KERNEL_SAMPLES = 50, KERNEL_MAPS = 6 };

typedef struct {
    const Rule *rule;
    const TriangleTable *table; /* its slack is net of the kernels' charges */
    double alpha;
    /* A and then B, on two +edges, on a +edge and a -edge, and on two -edges. */
    double kernel[KERNEL_MAPS][KERNEL_SAMPLES * KERNEL_SAMPLES];
} ProofView;

Status write_proof_page(Context *context, json_t *figures, const ProofView *view);
Status write_sdp_page(Context *context, json_t *figures, const FactorSdp *sdp);
