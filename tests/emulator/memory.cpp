// The emulated device and its memory. Copies must go the way that they say they do.
#include "cuda_runtime.h"

#include <cstdlib>
#include <map>

namespace emulator {

Settings settings;

static std::map<uintptr_t, size_t> &allocations() {
    static std::map<uintptr_t, size_t> sizes;
    return sizes;
}

bool call_fails() {
    return settings.failing_call >= 0 && settings.failing_call-- == 0;
}

bool is_on_device(const void *pointer, size_t bytes) {
    const auto address = reinterpret_cast<uintptr_t>(pointer);
    auto block = allocations().upper_bound(address);
    if (block == allocations().begin())
        return false;
    --block;
    return address + bytes <= block->first + block->second;
}

size_t bytes_in_use() {
    size_t total = 0;
    for (const auto &block : allocations())
        total += block.second;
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

enum { DEVICES = 3 };

cudaError_t cudaSetDevice(int ordinal) {
    return outcome(ordinal >= 0 && ordinal < DEVICES);
}

cudaError_t cudaGetDeviceCount(int *count) {
    *count = DEVICES;
    return outcome(true);
}

cudaError_t cudaGetDevice(int *ordinal) {
    *ordinal = 0;
    return outcome(true);
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int ordinal) {
    *properties = {"emulator", settings.memory, 7, 5};
    return outcome(ordinal >= 0 && ordinal < DEVICES);
}

cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr, int ordinal) {
    *value = 2;
    return outcome(ordinal >= 0 && ordinal < DEVICES);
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
    allocations()[reinterpret_cast<uintptr_t>(*pointer)] = bytes;
    return cudaSuccess;
}

cudaError_t cudaFree(void *pointer) {
    allocations().erase(reinterpret_cast<uintptr_t>(pointer));
    std::free(pointer);
    return cudaSuccess;
}

cudaError_t cudaMemset(void *pointer, int value, size_t bytes) {
    std::memset(pointer, value, bytes);
    return outcome(is_on_device(pointer, bytes));
}

cudaError_t cudaMemcpy2D(void *to, size_t to_pitch, const void *from, size_t from_pitch,
                         size_t width, size_t height, cudaMemcpyKind kind) {
    const bool upward = kind == cudaMemcpyHostToDevice;
    const cudaError_t code =
        outcome(width <= to_pitch && width <= from_pitch &&
                is_on_device(to, (height - 1) * to_pitch + width) == upward &&
                is_on_device(from, (height - 1) * from_pitch + width) != upward);
    for (size_t row = 0; code == cudaSuccess && row < height; row++)
        std::memcpy(static_cast<char *>(to) + row * to_pitch,
                    static_cast<const char *>(from) + row * from_pitch, width);
    return code;
}

cudaError_t cudaMemcpy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind) {
    return cudaMemcpy2D(to, bytes, from, bytes, bytes, 1, kind);
}
