/* The batch operations that every back end provides. The CUDA module sees only this header. */
#pragma once

#include "cclp/cclp.h"
#include "kernel/trial.h"

typedef struct {
    int threads, simd; /* for the CPU */
    char description[320], error[320];
    void *state;
} Device;

typedef struct {
    uint64_t seed;
    uint32_t first, count;
    int64_t *gain;  /* out: of each trial, over all components */
    uint64_t *best; /* in and out: each component's highest trial_score() */
} TrialBatch;

/* An operation that fails writes its cause to device->error. */
typedef struct {
    const char *version, *name;
    cclp_status (*open)(Device *device);
    void (*close)(Device *device);
    cclp_status (*run_trials)(Device *device, const TrialPlan *plan, const TrialBatch *batch);
} Operations;

#ifdef __cplusplus
extern "C" CCLP_API const Operations *cclp_cuda_operations(void);
#endif
