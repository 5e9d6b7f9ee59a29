/* The methods that the paper measures itself against. */
#pragma once

#include "model/rule.h"
#include "model/sets.h"

/* The relaxations and roundings that the paper measures itself against. */
typedef struct {
    SetList pairs; /* two vertices each, with their y as the weight */
    double gain;   /* the objective in floating point; the optimum if `converged` */
    double limit;  /* proved: no clustering gains more */
    int64_t rows;
    bool converged;
} RelaxedSolution;

enum { MAX_SDP_VERTICES = 64 };

typedef enum {
    BASELINE_PIVOT,
    BASELINE_ACN,
    BASELINE_CMSY,
    BASELINE_TRIANGLE_LP,
    BASELINE_SDP,
    BASELINES
} Baseline;
extern const char *const BASELINE_NAMES[BASELINES];

/* BASELINES if there is none of that name. */
Baseline find_baseline(const char *name);
Status relax_for_baseline(Context *context, const Graph *graph, Baseline baseline,
                          RelaxedSolution *relaxation);
/* The pivot rule that rounds the relaxation. */
Status baseline_rule(Context *context, Baseline baseline, Rule **rule);

/* The LP with triangle inequalities.
 * Free `pairs` afterwards. */
Status solve_triangle_lp(Context *context, const Graph *graph, RelaxedSolution *relaxation);

/* The standard SDP relaxation. */
Status solve_standard_sdp(Context *context, const Graph *graph, RelaxedSolution *relaxation);
