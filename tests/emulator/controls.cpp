#include "controls.h"

#include "cuda.h"
#include "cuda_runtime.h"

#include <utility>

extern unsigned long long shared_words[];

const Operations *emulated_cuda(int order, size_t memory, long failing_call) {
    emulator::settings = {static_cast<emulator::Order>(order), memory, nullptr, failing_call};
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

unsigned take_emulated_contexts() {
    unsigned devices = 0;
    for (int ordinal = 0; ordinal < emulator::DEVICES; ordinal++)
        devices |= static_cast<unsigned>(std::exchange(emulator::has_context[ordinal], false))
                   << ordinal;
    (void)cuCtxSetCurrent(nullptr);
    return devices;
}

void remove_emulated_library(const char *name) {
    emulator::settings.missing_library = name;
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
