// Checked calls into the CUDA runtime, and what an open device keeps.
#pragma once

#include "backend/interface.h"
#include "memory.cuh"

#include "base/module.h"

#include <cstdio>

#define CUDA_TRY(device, call)                                                                     \
    do {                                                                                           \
        const cudaError_t code = (call);                                                           \
        if (code != cudaSuccess)                                                                   \
            return device_error(device, #call, cudaGetErrorString(code));                          \
    } while (0)

#define STATUS_TRY(call)                                                                           \
    do {                                                                                           \
        const cclp_status tried = (call);                                                          \
        if (tried != CCLP_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

#define AS_TEXT(name) #name
#define EXPANDED_TEXT(name) AS_TEXT(name)

// A function of one of NVIDIA's libraries, or null. The emulator has its stand-ins linked in.
#ifndef LIBRARY_FUNCTION
// Nothing is unloaded, so asking again is only a look-up.
inline void *find_symbol(const char *file, const char *name) {
    static const char reference = 0;
    void *library = open_nvidia_library(&reference, file);
    return library ? dlsym(library, name) : nullptr;
}
#define LIBRARY_FUNCTION(file, name)                                                               \
    reinterpret_cast<decltype(&(name))>(find_symbol(file, EXPANDED_TEXT(name)))
#endif

// The emulator counts with this.
#ifndef COUNT_ARC_VISIT
#define COUNT_ARC_VISIT()
#endif

using Word = unsigned long long;

alignas(16) extern __shared__ Word shared_words[];

constexpr int WARP = 32, BLOCK = 256;
constexpr unsigned WHOLE_WARP = 0xFFFFFFFFU;
// The steps of one launch, for each multiprocessor. That should be some tens of milliseconds, far
// below any display's watchdog.
constexpr int64_t LAUNCH_STEPS = 20000000;

inline cclp_status device_error(Device *device, const char *call, const char *cause) {
    (void)snprintf(device->error, sizeof device->error, "CUDA: %s, in %.120s", cause, call);
    return CCLP_ERROR_DEVICE;
}

// A large input, with its pointers into the device.
template <typename Input> struct Resident {
    Input input = {};
    DeviceMemory memory;
    uint64_t upload = 0;

    // If it does not hold that upload, it is made ready to receive it.
    bool holds(uint64_t wanted, const Input &host) {
        if (wanted != 0 && wanted == upload)
            return true;
        upload = 0;
        input = host;
        memory.rewind();
        return false;
    }
};

// Consecutive components that one team rounds together.
struct Tile {
    int32_t first, end;
};

enum TeamKind { WARP_TEAM, BLOCK_TEAM, GRID_TEAM, TEAM_KINDS };

struct TileList {
    HostArray<Tile> on_host;
    Tile *on_device;
    size_t count, rows; // the latter are the most of any
};

// Some consecutive arcs of a vertex, counted from its first.
struct Stretch {
    int32_t vertex, first_arc;
};

// All stretches but the first of each vertex, in the order of the vertices.
struct Hubs {
    Stretch *stretches;
    int32_t count, end_of_step[STEPS_PER_SWEEP];
};

struct Session {
    int ordinal = 0, processors = 0;
    size_t state_bytes = 0; // that the runs of one launch may take together
    Resident<TrialPlan> plan;
    TileList tiles[TEAM_KINDS] = {};
    Resident<AnnealGraph> graph;
    Hubs hubs = {};
    Resident<DenseGraph> dense;
    Resident<Census> census;
    Resident<float *> factor;
    DeviceMemory scratch, trial_state;
    struct Libraries *libraries = nullptr;
};

inline Session &session_of(const Device *device) {
    return *static_cast<Session *>(device->state);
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

// A thread for each of `count` items, which thread_index() numbers.
template <typename Kernel, typename... Arguments>
cudaError_t launch_each(Kernel kernel, size_t count, Arguments... arguments) {
    const size_t threads = std::min<size_t>((count + WARP - 1) / WARP * WARP, BLOCK);
    return launch(kernel, (count + threads - 1) / threads, static_cast<int>(threads), 0,
                  arguments...);
}

inline __device__ size_t thread_index() {
    return static_cast<size_t>(blockIdx.x) * blockDim.x + threadIdx.x;
}

template <typename T> __device__ T warp_sum(T value) {
    for (int step = WARP / 2; step > 0; step /= 2)
        value += __shfl_xor_sync(WHOLE_WARP, value, step);
    return value;
}

// Adds the gains of the sliced components. The plan is on the device, and `program` on the host.
cclp_status launch_sliced_trials(Device *device, const SlicedProgram &program,
                                 const TrialBatch &batch);
// The same for those with bitsets.
cclp_status launch_bitset_trials(Device *device, const BitsetTables &tables,
                                 const TrialBatch &batch);

cclp_status cuda_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch);
cclp_status cuda_anneal(Device *device, const AnnealGraph *graph, const AnnealBatch *batch);
cclp_status cuda_anneal_densely(Device *device, const DenseGraph *graph, const DenseBatch *batch);
cclp_status cuda_tabulate_lattice(Device *device, const Lattice *lattice);
cclp_status cuda_bound_cells(Device *device, const CellBatch *batch);
cclp_status cuda_take_census(Device *device, const Census *census);
cclp_status cuda_step_on_factor(Device *device, const FactorStep *host);
cclp_status cuda_form_grams(Device *device, const MatrixBatch *batch);
cclp_status cuda_least_eigenvalues(Device *device, const MatrixBatch *batch);

void close_libraries(Libraries *libraries);
