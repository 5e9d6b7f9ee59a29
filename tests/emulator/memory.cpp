// The emulated devices and their memory. Copies must go the way that they say they do, and memory
// belongs to the device that was current when it was allocated.
#include "cuda.h"
#include "cuda_runtime.h"

#include <cstdlib>
#include <map>

namespace emulator {

Settings settings;
EmulatorCounts counts;
bool has_context[DEVICES];

namespace {

struct Allocation {
    size_t bytes;
    int ordinal;
};

thread_local int current_ordinal = 0;
thread_local CUcontext current_context = nullptr;

std::map<uintptr_t, Allocation> &allocations() {
    static std::map<uintptr_t, Allocation> blocks;
    return blocks;
}

} // namespace

bool call_fails() {
    return settings.failing_call >= 0 && settings.failing_call-- == 0;
}

bool is_on_device(const void *pointer, size_t bytes) {
    const auto address = reinterpret_cast<uintptr_t>(pointer);
    auto block = allocations().upper_bound(address);
    if (block == allocations().begin())
        return false;
    --block;
    return address + bytes <= block->first + block->second.bytes &&
           block->second.ordinal == current_ordinal;
}

size_t bytes_in_use() {
    size_t total = 0;
    for (const auto &block : allocations())
        total += block.second.bytes;
    return total;
}

} // namespace emulator

using namespace emulator;

static cudaError_t outcome(bool valid) {
    return call_fails() || !valid ? cudaErrorInvalidValue : cudaSuccess;
}

const char *cudaGetErrorString(cudaError_t code) {
    static const char *const NAMES[] = {"no error", "invalid argument", "out of memory",
                                        "divergent barrier"};
    return NAMES[code];
}

CUresult cuCtxGetCurrent(CUcontext *context) {
    *context = current_context;
    return CUDA_SUCCESS;
}

CUresult cuCtxSetCurrent(CUcontext context) {
    current_context = context;
    current_ordinal = context ? static_cast<int>(context - has_context) : current_ordinal;
    return CUDA_SUCCESS;
}

// Since CUDA 12, this creates the device's context.
cudaError_t cudaSetDevice(int ordinal) {
    const cudaError_t code = outcome(ordinal >= 0 && ordinal < DEVICES);
    if (code == cudaSuccess) {
        has_context[ordinal] = true;
        (void)cuCtxSetCurrent(&has_context[ordinal]);
    }
    return code;
}

cudaError_t cudaGetDeviceCount(int *count) {
    *count = DEVICES;
    return outcome(true);
}

cudaError_t cudaGetDevice(int *ordinal) {
    *ordinal = current_ordinal;
    return outcome(true);
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int ordinal) {
    *properties = {"emulator", settings.memory, 7, 0, PROCESSORS};
    return outcome(ordinal >= 0 && ordinal < DEVICES);
}

cudaError_t cudaDeviceSynchronize() {
    return outcome(true);
}

cudaError_t cudaMemGetInfo(size_t *available, size_t *total) {
    *total = settings.memory;
    *available = settings.memory - bytes_in_use();
    return outcome(true);
}

cudaError_t cudaMalloc(void **pointer, size_t bytes) {
    *pointer =
        call_fails() || bytes_in_use() + bytes > settings.memory ? nullptr : std::malloc(bytes);
    if (!*pointer)
        return cudaErrorMemoryAllocation;
    std::memset(*pointer, 0xA5, bytes);
    allocations()[reinterpret_cast<uintptr_t>(*pointer)] = {bytes, current_ordinal};
    counts.allocations++;
    return cudaSuccess;
}

cudaError_t cudaFree(void *pointer) {
    allocations().erase(reinterpret_cast<uintptr_t>(pointer));
    std::free(pointer);
    return cudaSuccess;
}

cudaError_t cudaMemset(void *pointer, int value, size_t bytes) {
    const cudaError_t code = outcome(is_on_device(pointer, bytes));
    if (code == cudaSuccess)
        std::memset(pointer, value, bytes);
    return code;
}

// A copy that fails may have written anything.
cudaError_t cudaMemcpy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind) {
    const bool upward = kind == cudaMemcpyHostToDevice;
    if (is_on_device(to, bytes) != upward || is_on_device(from, bytes) == upward)
        return cudaErrorInvalidValue;
    if (call_fails()) {
        std::memset(to, 0xA5, bytes);
        return cudaErrorLaunchFailure;
    }
    std::memcpy(to, from, bytes);
    counts.uploaded_bytes += upward ? bytes : 0;
    return cudaSuccess;
}
