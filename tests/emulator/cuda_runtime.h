// Stands in for the CUDA runtime, so that the kernels and their launch code run unchanged on the
// CPU, with a fibre for each thread.
#pragma once

#include "counts.h"

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>

#define __host__
#define __device__
#define __global__
#define __shared__
#define __launch_bounds__(...)
#define __grid_constant__
#define COUNT_ARC_VISIT() emulator::counts.arc_visits++
#define LIBRARY_FUNCTION(file, name) (emulator::loads(file) ? name : nullptr)

struct dim3 {
    unsigned x, y, z;
    dim3(unsigned first = 1) noexcept : x(first), y(1), z(1) {}
};
extern dim3 threadIdx, blockIdx, blockDim, gridDim;

enum cudaError_t {
    cudaSuccess,
    cudaErrorInvalidValue,
    cudaErrorMemoryAllocation,
    cudaErrorLaunchFailure
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice = 1, cudaMemcpyDeviceToHost };

struct cudaDeviceProp {
    char name[256];
    size_t totalGlobalMem;
    int major, minor, multiProcessorCount;
};

struct cudaLaunchConfig_t {
    dim3 gridDim, blockDim;
    size_t dynamicSmemBytes;
};

const char *cudaGetErrorString(cudaError_t code);
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaGetDevice(int *ordinal);
cudaError_t cudaSetDevice(int ordinal);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int ordinal);
cudaError_t cudaDeviceSynchronize();
cudaError_t cudaMemGetInfo(size_t *available, size_t *total);
cudaError_t cudaMalloc(void **pointer, size_t bytes);
cudaError_t cudaFree(void *pointer);
cudaError_t cudaMemset(void *pointer, int value, size_t bytes);
cudaError_t cudaMemcpy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind);

namespace emulator {

enum class Order { FORWARD, REVERSE, SHUFFLED };

struct Settings {
    Order order = Order::FORWARD; // of threads between barriers, and of blocks
    size_t memory = size_t{1} << 30;
    const char *missing_library = nullptr; // the start of its name
    long failing_call = -1;                // counts down; the call that finds it at 0 fails
};
extern Settings settings;
extern EmulatorCounts counts;
constexpr int DEVICES = 3, PROCESSORS = 108;

extern bool has_context[DEVICES];

bool call_fails();
bool loads(const char *library);
bool is_on_device(const void *pointer, size_t bytes);
size_t bytes_in_use();
cudaError_t run_grid(const cudaLaunchConfig_t &config, const std::function<void()> &thread);
// Waits for the whole warp or block, and returns the word that each of its threads brought.
const uint64_t *exchange(bool whole_block, uint64_t word);
bool any_of(bool whole_block, bool flag);

} // namespace emulator

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Parameters...),
                               Arguments... arguments) {
    return emulator::run_grid(*config, [&] { kernel(arguments...); });
}

inline void __syncthreads() {
    emulator::exchange(true, 0);
}

inline void __syncwarp() {
    emulator::exchange(false, 0);
}

inline bool __syncthreads_or(bool flag) {
    return emulator::any_of(true, flag);
}

inline bool __any_sync(unsigned, bool flag) {
    return emulator::any_of(false, flag);
}

inline unsigned __ballot_sync(unsigned, bool flag) {
    const uint64_t *flags = emulator::exchange(false, flag);
    unsigned bits = 0;
    for (unsigned lane = 0; lane < 32; lane++)
        bits |= static_cast<unsigned>(flags[lane]) << lane;
    return bits;
}

inline int __ffs(int bits) {
    return __builtin_ffs(bits);
}

inline int32_t __shfl_sync(unsigned, int32_t value, int lane) {
    return static_cast<int32_t>(emulator::exchange(false, static_cast<uint32_t>(value))[lane]);
}

template <typename T> T __shfl_xor_sync(unsigned, T value, int lanes) {
    uint64_t word = 0;
    std::memcpy(&word, &value, sizeof value);
    std::memcpy(&value, emulator::exchange(false, word) + ((threadIdx.x % 32) ^ lanes),
                sizeof value);
    return value;
}

// Fibres switch only at barriers, so plain updates are atomic.
template <typename T, typename Update> T atomic_update(T *target, Update update) {
    const T old = *target;
    *target = update(old);
    return old;
}

template <typename T, typename U> T atomicAdd(T *target, U value) {
    return atomic_update(target, [&](T old) { return old + value; });
}

template <typename T, typename U> T atomicMin(T *target, U value) {
    return atomic_update(target, [&](T old) { return value < old ? value : old; });
}

template <typename T, typename U> T atomicMax(T *target, U value) {
    return atomic_update(target, [&](T old) { return value > old ? value : old; });
}
