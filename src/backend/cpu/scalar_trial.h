/* One trial at a time, in plain code: the reference for every other form, the host's replay of
 * a winner, and the CPU's way with components too large for the SIMD lanes. */
#pragma once

#include "base/memory.h"
#include "kernel/trial.h"

typedef struct {
    Lot *lot;
    int32_t *label; /* out: a vertex's pivot, or its set in cluster rounding */
    int32_t *order, *bucket, *tally;
} ScalarScratch;

ScalarScratch scalar_scratch(Arena *arena, const TrialPlan *plan);
void scalar_round(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                  const ScalarScratch *scratch);
/* Rounds one component and returns its gain. */
int64_t scalar_trial(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                     const ScalarScratch *scratch);
