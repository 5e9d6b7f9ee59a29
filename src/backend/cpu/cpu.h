/* The operations of the CPU back end. */
#pragma once

#include "backend/backend.h"

#include <stdio.h>

#ifdef __x86_64__
#define AT_SIMD_LEVEL(device, name)                                                                \
    ((device)->simd == SIMD_AVX512 ? name##_avx512                                                 \
     : (device)->simd == SIMD_AVX2 ? name##_avx2                                                   \
                                   : name##_portable)
#else
#define AT_SIMD_LEVEL(device, name) name##_portable
#endif

/* A value of Device.simd that selects the scalar reference, for checks and benchmarks. */
enum { SIMD_SCALAR = -1 };

SimdLevel widest_simd_level(void);
const char *simd_name(SimdLevel level);

static inline Status cpu_memory_status(Device *device, bool allocated) {
    if (!allocated)
        (void)snprintf(device->error, sizeof device->error, "out of memory");
    return allocated ? CCLP_OK : CCLP_ERROR_RESOURCE;
}

Status cpu_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch);
/* The same, and unless `joined` is NULL, adds to each arc to a later vertex the trials that join
 * its ends. */
Status cpu_count_joined(Device *device, const TrialPlan *plan, const TrialBatch *batch,
                        int64_t *joined);
Status cpu_anneal(Device *device, const AnnealGraph *graph, const AnnealBatch *batch);
Status cpu_anneal_densely(Device *device, const DenseGraph *graph, const DenseBatch *batch);
Status cpu_tabulate_lattice(Device *device, const Lattice *lattice);
Status cpu_bound_cells(Device *device, const CellBatch *batch);
Status cpu_take_census(Device *device, const Census *census);
Status cpu_step_on_factor(Device *device, const FactorStep *step);
Status cpu_form_grams(Device *device, const MatrixBatch *batch);
Status cpu_least_eigenvalues(Device *device, const MatrixBatch *batch);
