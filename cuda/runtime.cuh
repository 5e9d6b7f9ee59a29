// Checked calls into the CUDA runtime, and device memory that frees itself.
#pragma once

#include "backend/seam.h"

#include <algorithm>
#include <cstdio>
#include <cuda_runtime.h>

#define CUDA_TRY(device, call)                                                                     \
    do {                                                                                           \
        const cudaError_t code = (call);                                                           \
        if (code != cudaSuccess)                                                                   \
            return device_error(device, #call, cudaGetErrorString(code));                          \
    } while (0)

using Word = unsigned long long;

constexpr int WARP = 32;
constexpr unsigned WHOLE_WARP = 0xFFFFFFFFU;

inline cclp_status device_error(Device *device, const char *call, const char *cause) {
    (void)snprintf(device->error, sizeof device->error, "CUDA: %s, in %.120s", cause, call);
    return CCLP_ERROR_DEVICE;
}

// Holds the allocations of one operation.
class DeviceMemory {
  public:
    DeviceMemory() = default;
    DeviceMemory(const DeviceMemory &) = delete;
    DeviceMemory &operator=(const DeviceMemory &) = delete;
    ~DeviceMemory() {
        // A device that cannot free has already failed a checked call, or will fail the next.
        while (count > 0)
            (void)cudaFree(blocks[--count]);
    }

    template <typename T> cudaError_t allocate(T **items, size_t length) {
        if (count == CAPACITY || length > SIZE_MAX / sizeof(T))
            return cudaErrorMemoryAllocation;
        const cudaError_t code =
            cudaMalloc(&blocks[count], std::max<size_t>(length * sizeof(T), 1));
        if (code == cudaSuccess)
            *items = static_cast<T *>(blocks[count++]);
        return code;
    }

    // Replaces a host pointer by a pointer to its copy on the device.
    template <typename T> cudaError_t upload(T **items, size_t length) {
        const T *host = *items;
        const cudaError_t code = allocate(items, length);
        return code != cudaSuccess || length == 0
                   ? code
                   : cudaMemcpy(blocks[count - 1], host, length * sizeof(T),
                                cudaMemcpyHostToDevice);
    }

  private:
    static constexpr int CAPACITY = 32;
    void *blocks[CAPACITY] = {};
    int count = 0;
};

template <typename T> cudaError_t download(T *host, const T *items, size_t length) {
    return cudaMemcpy(host, items, length * sizeof(T), cudaMemcpyDeviceToHost);
}

template <typename... Parameters, typename... Arguments>
cudaError_t launch(void (*kernel)(Parameters...), size_t blocks, int threads, size_t shared_bytes,
                   Arguments... arguments) {
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3(static_cast<unsigned>(blocks));
    config.blockDim = dim3(static_cast<unsigned>(threads));
    config.dynamicSmemBytes = shared_bytes;
    return cudaLaunchKernelEx(&config, kernel, arguments...);
}

// Enough blocks to fill the device.
template <typename Kernel>
cudaError_t resident_blocks(Kernel kernel, int threads, size_t shared_bytes, size_t *blocks) {
    int ordinal = 0, processors = 0, per_processor = 0;
    cudaError_t code = cudaGetDevice(&ordinal);
    if (code == cudaSuccess)
        code = cudaDeviceGetAttribute(&processors, cudaDevAttrMultiProcessorCount, ordinal);
    if (code == cudaSuccess)
        code = cudaOccupancyMaxActiveBlocksPerMultiprocessor(&per_processor, kernel, threads,
                                                             shared_bytes);
    *blocks = static_cast<size_t>(std::max(processors * per_processor, 1));
    return code;
}

// What an operation may allocate: the rest is left to the driver and to other programs.
inline cudaError_t usable_memory(size_t *bytes) {
    size_t total = 0;
    const cudaError_t code = cudaMemGetInfo(bytes, &total);
    *bytes = *bytes / 4 * 3;
    return code;
}

template <typename T> __device__ T warp_sum(T value) {
    for (int step = WARP / 2; step > 0; step /= 2)
        value += __shfl_xor_sync(WHOLE_WARP, value, step);
    return value;
}

cclp_status cuda_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch);
cclp_status cuda_tabulate_lattice(Device *device, const Lattice *lattice);
cclp_status cuda_bound_cells(Device *device, const CellBatch *batch);
cclp_status cuda_take_census(Device *device, const Census *census);
cclp_status cuda_form_grams(Device *device, const MatrixBatch *batch);
cclp_status cuda_least_eigenvalues(Device *device, const MatrixBatch *batch);
cclp_status cuda_diagonalise(Device *device, const MatrixBatch *batch);
