#include "backend/cpu/cpu.h"

#include "backend/cpu/lanes.h"

#include <stdio.h>

enum { WORK_PER_THREAD = 200000000 }; /* some hundredths of a second */

SimdLevel widest_simd_level(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq"))
        return SIMD_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return SIMD_AVX2;
#endif
    return SIMD_PORTABLE;
}

const char *simd_name(SimdLevel level) {
    static const char *const NAMES[] = {"auto", "portable", "avx2", "avx512"};
    return NAMES[level];
}

#ifdef __aarch64__
#define PORTABLE_VECTORS ", with NEON"
#else
#define PORTABLE_VECTORS ""
#endif

static Status cpu_open(Device *device) {
    if (device->simd == SIMD_AUTO)
        device->simd = (int)widest_simd_level();
    const char *name = simd_name((SimdLevel)device->simd);
    if (device->simd > (int)widest_simd_level()) {
        (void)snprintf(device->error, sizeof device->error, "this processor has no %s", name);
        return CCLP_ERROR_DEVICE;
    }
    device->batch_runs = (int64_t)device->threads * LANES;
    device->batch_work = (int64_t)device->threads * WORK_PER_THREAD;
    (void)snprintf(device->description, sizeof device->description,
                   "%d thread%s, %s" PORTABLE_VECTORS, device->threads,
                   device->threads == 1 ? "" : "s", name);
    return CCLP_OK;
}

const Operations CPU_OPERATIONS = {.version = INTERFACE_VERSION,
                                   .name = "cpu",
                                   .open = cpu_open,
                                   .run_trials = cpu_run_trials,
                                   .anneal = cpu_anneal,
                                   .anneal_densely = cpu_anneal_densely,
                                   .tabulate_lattice = cpu_tabulate_lattice,
                                   .bound_cells = cpu_bound_cells,
                                   .take_census = cpu_take_census,
                                   .step_on_factor = cpu_step_on_factor,
                                   .form_grams = cpu_form_grams,
                                   .least_eigenvalues = cpu_least_eigenvalues};
