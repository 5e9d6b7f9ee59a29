/* The batch operations that every back end provides. The CUDA module sees only this header. */
#pragma once

#include "cclp/cclp.h"
#include "kernel/cell.h"
#include "kernel/census.h"
#include "kernel/lattice.h"
#include "kernel/trial.h"

typedef struct {
    int threads, simd; /* for the CPU */
    int ordinal,
        local_rank; /* for CUDA: the GPU, or -1; and how many GPUs further on this rank is */
    char description[320], error[320];
    void *state;
} Device;

typedef struct {
    uint64_t seed;
    uint32_t first, count;
    int64_t *gain;  /* out: of each trial, over all components */
    uint64_t *best; /* in and out: each component's highest trial_score() */
} TrialBatch;

/* `count` square matrices of one order, and for each a factor R of `rows` rows, all row-major. */
typedef struct {
    int32_t count, order, rows;
    double *factors, *matrices, *least_eigenvalues;
    double *eigenvalues; /* `order` for each matrix */
} MatrixBatch;

/* An operation that fails writes its cause to device->error. */
typedef struct {
    const char *version, *name;
    cclp_status (*open)(Device *device);
    void (*close)(Device *device);
    cclp_status (*run_trials)(Device *device, const TrialPlan *plan, const TrialBatch *batch);
    cclp_status (*tabulate_lattice)(Device *device, const Lattice *lattice);
    cclp_status (*bound_cells)(Device *device, const CellBatch *batch);
    cclp_status (*take_census)(Device *device, const Census *census);
    cclp_status (*form_grams)(Device *device, const MatrixBatch *batch);        /* R'R */
    cclp_status (*least_eigenvalues)(Device *device, const MatrixBatch *batch); /* of `matrices` */
    /* Sets `eigenvalues`, ascending, and replaces each matrix by its eigenvectors, one to a row. */
    cclp_status (*diagonalise)(Device *device, const MatrixBatch *batch);
} Operations;

#ifdef __cplusplus
extern "C" CCLP_API const Operations *cclp_cuda_operations(void);
#endif
