#include "backend/cpu/cpu.h"

#include <stdio.h>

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

static Status cpu_open(Device *device) {
    if (device->simd == SIMD_AUTO)
        device->simd = (int)widest_simd_level();
    const char *name = simd_name((SimdLevel)device->simd);
    if (device->simd > (int)widest_simd_level()) {
        (void)snprintf(device->error, sizeof device->error, "this processor has no %s", name);
        return CCLP_ERROR_DEVICE;
    }
    (void)snprintf(device->description, sizeof device->description, "%d thread%s, %s",
                   device->threads, device->threads == 1 ? "" : "s", name);
    return CCLP_OK;
}

const Operations CPU_OPERATIONS = {
    CCLP_VERSION,         "cpu",           cpu_open,        NULL,           cpu_run_trials,
    cpu_tabulate_lattice, cpu_bound_cells, cpu_take_census, cpu_form_grams, cpu_least_eigenvalues,
    cpu_diagonalise};
