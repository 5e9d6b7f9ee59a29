/* The batch operations that every back end provides. The CUDA module sees only this header. */
#pragma once

#include "cclp/cclp.h"
#include "kernel/anneal.h"
#include "kernel/cell.h"
#include "kernel/census.h"
#include "kernel/dense.h"
#include "kernel/factor.h"
#include "kernel/lattice.h"
#include "kernel/trial.h"

/* Goes up with every change to this header or to a struct of kernel/, so that a module which was
 * built for another layout is refused. It is text, and the first field of Operations, because the
 * modules of release 0.2 have "0.2.0" there. */
#define INTERFACE_VERSION "interface 5"

typedef struct {
    int threads, simd; /* for the CPU */
    int ordinal,
        local_rank; /* for CUDA: the GPU, or -1; and how many GPUs further on this rank is */
    /* Set on opening: the steps in a batch that keeps it busy, and the runs that it has side by
     * side. */
    int64_t batch_work, batch_runs;
    char description[320], error[320];
    bool lacks_library; /* set by an operation that has failed for that reason alone */
    void *state;
} Device;

/* An `upload` names a batch's large input. A device keeps that input while the name stays the same,
 * and never if it is 0. */
typedef struct {
    uint64_t seed;
    uint32_t first, count;
    int64_t *gain;  /* out: of each trial, over all components */
    uint64_t *best; /* in and out: the highest trial_score() of each general component */
    uint64_t upload;
} TrialBatch;

/* Lets a clock hurry or end the cooling. */
typedef struct {
    double (*share_used)(void *user); /* of the time allowed; may be NULL. Safe in any thread. */
    void *user;
} Pace;

/* The sweep to go on with, which is `sweep` unless time is short. The last is never skipped. Runs
 * come in `waves`, one after another, which share the time. */
static inline int32_t paced_sweep(const Pace *pace, int32_t sweep, int32_t sweeps, int64_t wave,
                                  int64_t waves) {
    const double used = pace->share_used ? pace->share_used(pace->user) : 0,
                 own = used * (double)waves - (double)wave;
    const int32_t due = own >= 1                ? sweeps - 1
                        : used > 0.1 && own > 0 ? (int32_t)(own * (sweeps - 1))
                                                : 0;
    return due > sweep ? due : sweep;
}

/* Runs that each start from the trial of their number, or from their own labels, and anneal. */
typedef struct {
    TrialBatch runs;       /* its gains and scores are those after annealing */
    const TrialPlan *plan; /* on the graph's vertices, or NULL */
    int32_t *labels;       /* in and out, n for each run, if there is no plan */
    int32_t *best_labels;  /* in and out: each component as the run in `best` left it */
    Cooling cooling;
    Pace pace;
} AnnealBatch;

typedef struct {
    uint64_t seed, upload;
    int32_t count, sweeps, coldest;
    int32_t *hottest;
    int32_t
        *labels;   /* n rows of the table for each run: its start, and then the best that it saw */
    int64_t *gain; /* out: of those */
    Pace pace;
} DenseBatch;

/* `count` square matrices of one order, and for each a factor R of `rows` rows, all row-major. */
typedef struct {
    int32_t count, order, rows;
    double *factors, *matrices, *least_eigenvalues;
} MatrixBatch;

/* An operation that fails writes its cause to device->error. On a GPU it then leaves what is both
 * in and out as it was, so that the CPU can do it again. */
typedef struct {
    const char *version, *name;
    cclp_status (*open)(Device *device);
    void (*close)(Device *device);
    cclp_status (*run_trials)(Device *device, const TrialPlan *plan, const TrialBatch *batch);
    cclp_status (*anneal)(Device *device, const AnnealGraph *graph, const AnnealBatch *batch);
    cclp_status (*anneal_densely)(Device *device, const DenseGraph *graph, const DenseBatch *batch);
    cclp_status (*tabulate_lattice)(Device *device, const Lattice *lattice);
    cclp_status (*bound_cells)(Device *device, const CellBatch *batch);
    cclp_status (*take_census)(Device *device, const Census *census);
    cclp_status (*step_on_factor)(Device *device, const FactorStep *step);
    cclp_status (*form_grams)(Device *device, const MatrixBatch *batch);        /* R'R */
    cclp_status (*least_eigenvalues)(Device *device, const MatrixBatch *batch); /* of `matrices` */
} Operations;

#ifdef __cplusplus
extern "C" CCLP_API const Operations *cclp_cuda_operations(void);
#endif
