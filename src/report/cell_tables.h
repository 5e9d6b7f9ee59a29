/* CSV files with a row for each cell of a grid. */
#pragma once

#include "analysis/cells/factor_sdp.h"
#include "analysis/triangles/census.h"

Status write_sdp_cells(Context *context, const FactorSdp *sdp, const char *path);
Status write_census_cells(Context *context, const Survey *survey, double alpha, const char *path);
