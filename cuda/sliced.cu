// Rounding trials by the word. A thread has a word of 32 trials, and a warp takes one tile. Each
// thread keeps to its own column of the warp's rows, so none waits for another.
#include "kernel/sliced_trials.h"
#include "runtime.cuh"

namespace {

static_assert(ROW_STRIDE == WARP, "a row is one word of each thread of a warp");
constexpr uint32_t WARP_TRIALS = WARP * WORD_TRIALS;
constexpr int32_t SMALL_TILE_ROWS = 8192;

// A task is a tile and a warp's words. Neighbouring tasks share the tile's code in the cache.
struct SlicedTasks {
    int32_t first_tile, rows;
    uint32_t warps_per_tile;
    size_t first;
    Slice *state;
};

__global__ void __launch_bounds__(WARP)
    sliced_trials_kernel(const __grid_constant__ TrialPlan plan, const TrialBatch batch,
                         const SlicedTasks tasks) {
    const size_t task = tasks.first + blockIdx.x;
    const auto word = static_cast<uint32_t>(batch.first / WORD_TRIALS +
                                            task % tasks.warps_per_tile * WARP + threadIdx.x);
    const int64_t offset = int64_t{word} * WORD_TRIALS - batch.first;
    if (offset >= batch.count)
        return;
    const Slicer slicer = {&plan,
                           tasks.state + size_t{blockIdx.x} * tasks.rows * WARP + threadIdx.x,
                           batch.seed, word};
    clear_gain(slicer);
    slice_tile(slicer, plan.sliced.tile + tasks.first_tile + task / tasks.warps_per_tile);
    unslice_gain(slicer);
    KEEP_ROLLED
    for (int trial = 0; trial < WORD_TRIALS; trial++)
        if (offset + trial >= 0 && offset + trial < batch.count)
            atomicAdd(reinterpret_cast<Word *>(batch.gain + offset + trial),
                      static_cast<Word>(int64_t{static_cast<int32_t>(ROW(GAIN_ROW + trial))}));
}

} // namespace

// Small tiles go together and a large one alone, so that no warp has far more rows than it needs.
cclp_status launch_sliced_trials(Device *device, const SlicedProgram &program,
                                 const TrialBatch &batch) {
    Session &session = session_of(device);
    SlicedTasks tasks = {};
    tasks.warps_per_tile =
        (batch.first % WORD_TRIALS + batch.count + WARP_TRIALS - 1) / WARP_TRIALS;
    for (int32_t end = 0; end < program.tiles;) {
        tasks.first_tile = end;
        tasks.rows = program.tile[end++].rows;
        while (end < program.tiles &&
               std::max(tasks.rows, program.tile[end].rows) <= SMALL_TILE_ROWS)
            tasks.rows = std::max(tasks.rows, program.tile[end++].rows);
        const size_t count = size_t{tasks.warps_per_tile} * (end - tasks.first_tile);
        const size_t words_each = static_cast<size_t>(tasks.rows) * WARP;
        const size_t most = std::clamp<size_t>(session.state_bytes / sizeof(Slice) / words_each, 1,
                                               std::min<size_t>(count, 4 * device->batch_runs));
        session.trial_state.rewind();
        CUDA_TRY(device, session.trial_state.allocate(&tasks.state, most * words_each));
        for (tasks.first = 0; tasks.first < count; tasks.first += most)
            CUDA_TRY(device, launch(sliced_trials_kernel, std::min(most, count - tasks.first), WARP,
                                    0, session.plan.input, batch, tasks));
    }
    return CCLP_OK;
}
