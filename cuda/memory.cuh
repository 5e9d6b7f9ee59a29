// Device memory that is kept between operations, and results that reach the host all or not at all.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <cuda_runtime.h>

// Hands out its blocks in order, and after rewind() the same ones again. They only ever grow, so an
// operation that repeats its requests allocates nothing.
class DeviceMemory {
  public:
    DeviceMemory() = default;
    DeviceMemory(const DeviceMemory &) = delete;
    DeviceMemory &operator=(const DeviceMemory &) = delete;
    ~DeviceMemory() {
        // A device that cannot free has already failed a checked call, or will fail the next.
        for (const Block &block : blocks)
            if (block.start)
                (void)cudaFree(block.start);
    }

    void rewind() { used = 0; }

    template <typename T> cudaError_t allocate(T **items, size_t length) {
        if (used == CAPACITY || length > SIZE_MAX / sizeof(T))
            return cudaErrorMemoryAllocation;
        Block &block = blocks[used++];
        const size_t bytes = std::max<size_t>(length * sizeof(T), 1);
        cudaError_t code = cudaSuccess;
        if (block.bytes < bytes) {
            if (block.start)
                (void)cudaFree(block.start);
            code = cudaMalloc(&block.start, bytes);
            block = code == cudaSuccess ? Block{block.start, bytes} : Block{};
        }
        *items = static_cast<T *>(block.start);
        return code;
    }

    // Replaces a host pointer by a pointer to its copy on the device.
    template <typename T> cudaError_t upload(T **items, size_t length) {
        const T *host = *items;
        const cudaError_t code = allocate(items, length);
        return code != cudaSuccess || length == 0
                   ? code
                   : cudaMemcpy(*items, host, length * sizeof(T), cudaMemcpyHostToDevice);
    }

    template <typename T> cudaError_t zeroed(T **items, size_t length) {
        const cudaError_t code = allocate(items, length);
        return code != cudaSuccess ? code : cudaMemset(*items, 0, length * sizeof(T));
    }

  private:
    struct Block {
        void *start;
        size_t bytes;
    };
    static constexpr int CAPACITY = 32;
    Block blocks[CAPACITY] = {};
    int used = 0;
};

template <typename T> cudaError_t download(T *host, const T *items, size_t length) {
    return cudaMemcpy(host, items, length * sizeof(T), cudaMemcpyDeviceToHost);
}

// Zeroed host memory. Results wait in it until no call can fail any more.
template <typename T> class HostArray {
  public:
    HostArray() = default;
    HostArray(const HostArray &) = delete;
    HostArray &operator=(const HostArray &) = delete;
    ~HostArray() { std::free(items); }

    cudaError_t reset(size_t new_length) {
        std::free(items);
        items = static_cast<T *>(std::calloc(new_length + 1, sizeof(T)));
        length = items ? new_length : 0;
        return items ? cudaSuccess : cudaErrorMemoryAllocation;
    }

    cudaError_t fetch(const T *device_items, size_t new_length) {
        const cudaError_t code = reset(new_length);
        return code != cudaSuccess ? code : download(items, device_items, length);
    }

    void copy_to(T *host) const { std::memcpy(host, items, length * sizeof(T)); }
    T &operator[](size_t index) const { return items[index]; }

  private:
    T *items = nullptr;
    size_t length = 0;
};
