/* The reports of the analyses. */
#pragma once

#include "ratio/factor_sdp.h"
#include "report/page.h"
#include "triangles/covariance.h"
#include "triangles/table.h"

Status write_triangles_page(Context *context, json_t *figures, const Rule *rule,
                            const TriangleTable *table, double alpha);
Status write_instance_page(Context *context, json_t *figures, const Rule *rule,
                           const Survey *survey, const Moments *moments);
Status write_sdp_page(Context *context, json_t *figures, const FactorSdp *sdp);
