/* The CPU's SIMD kernels. The files in lanes/ are compiled once for each instruction set. */
#pragma once

#include "kernel/trial.h"

enum { LANES = 32, MAX_LANE_LABELS = 65535 };

typedef int32_t Lanes[LANES];
typedef uint16_t LabelLanes[LANES];

typedef struct {
    int32_t tail;
    uint32_t lanes;
} Take;

/* Rows are indexed from the component's first vertex or set. */
typedef struct {
    Lanes *key, *entry, *salt, *tally;
    LabelLanes *label;
    Take *takes;        /* one for each arc */
    int64_t *next_take; /* for each vertex */
    uint32_t *is_pivot; /* for each vertex, a bit a lane */
} LaneScratch;

/* Rounds one component in LANES consecutive trials. */
typedef void LaneTrials(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                        const LaneScratch *scratch, int64_t gain[LANES]);

LaneTrials lane_trials_portable, lane_trials_avx2, lane_trials_avx512;
