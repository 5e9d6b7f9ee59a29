/* The page of each command. */
#pragma once

#include "analysis/cells/factor_sdp.h"
#include "analysis/triangles/covariance.h"
#include "analysis/triangles/table.h"
#include "base/context.h"
#include "base/json.h"
#include "io/stored/sweep_file.h"
#include "model/instance.h"
#include "model/spread.h"
#include "model/timeline.h"
#include "report/page.h"
#include "report/plots.h"

/* The report of the main job. */
typedef struct {
    const Instance *instance;
    const int32_t *labels;
    const char *const *ids; /* of the clusters, or NULL */
    int32_t clusters;
    const Timeline *timeline;
    Moment end;
    TrialsView trials; /* its value is NaN if no LP was rounded */
    bool has_trials;
} SolveView;

Status write_solve_page(Context *context, json_t *figures, const SolveView *view);

/* The report of `lp`. */
Status write_lp_page(Context *context, json_t *figures, const Timeline *timeline,
                     const Spread *spread, SolutionState state);

/* A profile as CSV, as a plot and as a report, at the paths of their options.
 * `parameter` is the key of the rows' value. */
Status show_profile(Context *context, json_t *figures, const char *parameter);

/* The plot and the report of a sweep. */
typedef struct {
    const char *rule_name;
    const char *figure_names; /* separated by commas; the first is plotted */
    const SweepFile *file;
    const Axis *axes;
    int axis_count;
    bool has_alpha; /* then the first figure is a slack, and otherwise a ratio */
} SweepView;

/* Writes the files of the options "plot" and "report", where they are set. */
Status show_sweep(Context *context, const SweepView *sweep, json_t *figures);

/* The reports of the analyses. */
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
