#include "controls.h"

#include "cuda_runtime.h"

extern unsigned long long shared_words[];

const Operations *emulated_cuda(int order, size_t memory, long failing_call) {
    emulator::settings = {static_cast<emulator::Order>(order), memory, failing_call};
    return cclp_cuda_operations();
}

EmulatorCounts take_emulated_counts() {
    const EmulatorCounts taken = emulator::counts;
    emulator::counts = {};
    emulator::counts.fewest_threads = SIZE_MAX;
    return taken;
}

int emulated_current_device(int wanted) {
    int before = 0;
    return cudaGetDevice(&before) == cudaSuccess && cudaSetDevice(wanted) == cudaSuccess ? before
                                                                                         : -1;
}

size_t emulated_bytes_in_use() {
    return emulator::bytes_in_use();
}

bool emulated_failure_is_pending() {
    return emulator::settings.failing_call >= 0;
}

int emulated_neighbour_reads(bool with_barrier) {
    int right = 0;
    emulator::run_grid({dim3(1), dim3(64), 64 * sizeof *shared_words}, [&] {
        shared_words[threadIdx.x] = threadIdx.x;
        if (with_barrier)
            __syncthreads();
        right += shared_words[threadIdx.x / 2] == threadIdx.x / 2;
    });
    return right;
}
