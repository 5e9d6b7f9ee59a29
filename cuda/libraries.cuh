// Checked calls into cuBLAS and cuSOLVER. Each is hundreds of megabytes, and is loaded when it is
// first needed.
#pragma once

#include "runtime.cuh"

#include <cublas_v2.h>
#include <cusolverDn.h>
#include <new>

#define BLAS "libcublas.so." EXPANDED_TEXT(CUBLAS_VER_MAJOR)
#define SOLVER "libcusolver.so." EXPANDED_TEXT(CUSOLVER_VER_MAJOR)

// Both libraries return 0 for success.
#define LIBRARY_TRY(device, file, name, ...)                                                       \
    do {                                                                                           \
        const auto function = LIBRARY_FUNCTION(file, name);                                        \
        if (!function)                                                                             \
            return lacks_library(device, file);                                                    \
        const int code = static_cast<int>(function(__VA_ARGS__));                                  \
        if (code != 0)                                                                             \
            return library_error(device, #name, code);                                             \
    } while (0)

struct Libraries {
    cublasHandle_t blas = nullptr;
    cusolverDnHandle_t solver = nullptr;
    cusolverDnParams_t parameters = nullptr;
};

inline cclp_status lacks_library(Device *device, const char *file) {
    (void)snprintf(device->error, sizeof device->error,
                   "CUDA: cannot load %s; it comes with the CUDA toolkit, or with cclp[cuda]",
                   file);
    device->lacks_library = true;
    return CCLP_ERROR_DEVICE;
}

inline cclp_status library_error(Device *device, const char *call, int code) {
    char cause[32];
    (void)snprintf(cause, sizeof cause, "status %d", code);
    return device_error(device, call, cause);
}

inline cclp_status open_libraries(Device *device, bool for_solver) {
    Libraries *&libraries = session_of(device).libraries;
    libraries = libraries ? libraries : new (std::nothrow) Libraries;
    if (!libraries)
        return device_error(device, "opening a library", "out of host memory");
    if (!for_solver && !libraries->blas)
        LIBRARY_TRY(device, BLAS, cublasCreate, &libraries->blas);
    if (for_solver && !libraries->solver)
        LIBRARY_TRY(device, SOLVER, cusolverDnCreate, &libraries->solver);
    if (for_solver && !libraries->parameters)
        LIBRARY_TRY(device, SOLVER, cusolverDnCreateParams, &libraries->parameters);
    return CCLP_OK;
}
