/* The tables of the analyses and of rounding. */
#pragma once

#include "analysis/cells/factor_sdp.h"
#include "analysis/triangles/census.h"
#include "analysis/triangles/table.h"
#include "base/json.h"
#include "io/file.h"
#include "model/instance.h"
#include "report/plots.h"

/* CSV files with a row for each cell of a grid. */
Status write_sdp_cells(Context *context, const FactorSdp *sdp, const char *path);
Status write_census_cells(Context *context, const Survey *survey, double alpha, const char *path);

/* The triangle table as CSV and as heat maps. */
Status write_case_table(Context *context, const TriangleTable *table, double alpha,
                        const char *path);
/* The table must have been filled with all thirds. */
void draw_slack_maps(OutputFile *file, const TriangleTable *table, double alpha);

/* The files of `round`, at the paths of their options. */
Status write_trials_table(Context *context, const TrialsView *view);
Status write_pairs_table(Context *context, const Instance *instance, const FractionalPairs *pairs,
                         const TrialsView *view);
Status write_trials_plot(Context *context, const TrialsView *view);
Status write_round_page(Context *context, json_t *figures, const TrialsView *view);
