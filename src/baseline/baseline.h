/* The relaxations and roundings that the paper measures itself against. */
#pragma once

#include "model/result.h"

typedef struct {
    SetList pairs; /* two vertices each, with their y as the weight */
    double gain;   /* the objective in floating point; the optimum if `converged` */
    double limit;  /* proved: no clustering gains more */
    int64_t rows;
    bool converged;
} Relaxation;

enum { MAX_SDP_VERTICES = 64 };

/* After either, free `pairs`. The SDP leaves them empty. */
Status solve_triangle_lp(Context *context, const Graph *graph, Relaxation *relaxation);
Status solve_standard_sdp(Context *context, const Graph *graph, Relaxation *relaxation);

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
/* The two halves of a baseline, so that one relaxation can serve many seeds. */
Status relax_for_baseline(Context *context, const Graph *graph, Baseline baseline,
                          Relaxation *relaxation);
Status finish_baseline(Context *context, const Instance *instance, Baseline baseline,
                       const Relaxation *relaxation, Result **result);
