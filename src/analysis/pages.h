/* The reports of the analyses. */
#pragma once

#include "analysis/covariance.h"
#include "analysis/factor_sdp.h"
#include "analysis/table.h"
#include "io/page.h"

Status write_triangles_page(Context *context, const Result *result, const Rule *rule,
                            const TriangleTable *table, double alpha);
Status write_instance_page(Context *context, const Result *result, const Rule *rule,
                           const Survey *survey, const Moments *moments);
Status write_sdp_page(Context *context, const Result *result, const FactorSdp *sdp);
