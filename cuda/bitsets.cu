// Pivot trials on dense supports. A thread has one trial of one component.
#include "kernel/bitset_trial.h"
#include "runtime.cuh"

namespace {

constexpr size_t MOST_THREADS = size_t{1} << 22; // of a launch, which keeps it short

__global__ void __launch_bounds__(BLOCK)
    bitset_trials_kernel(const __grid_constant__ TrialPlan plan, const TrialBatch batch,
                         size_t first_task, size_t end_task) {
    const size_t task = first_task + thread_index();
    if (task >= end_task)
        return;
    const auto index = static_cast<uint32_t>(task % batch.count);
    const BitsetComponent *own = plan.bitsets.list + task / batch.count;
    const BitsetView view = bitset_view(&plan, own, own->words);
    BitsetTrial trial = {};
    start_bitset_trial(view, &trial);
    for (int32_t step = 0; trial.left > 0; step++) {
        const Lot lot = draw_step(batch.seed, batch.first + index, view.first + step);
        const int32_t pivot = select_pivot(&trial, view.words, lot);
        take_cluster(view, &trial, pivot, drawn_entry(&plan, view.first + pivot, lot.draw),
                     lot.salt, {});
    }
    const int64_t gain = gain_of_bitset_trial(&plan, &trial);
    atomicAdd(reinterpret_cast<Word *>(batch.gain + index), static_cast<Word>(gain));
}

} // namespace

cclp_status launch_bitset_trials(Device *device, const BitsetTables &tables,
                                 const TrialBatch &batch) {
    const size_t tasks = static_cast<size_t>(tables.count) * batch.count;
    for (size_t first = 0; first < tasks; first += MOST_THREADS) {
        const size_t end = std::min(first + MOST_THREADS, tasks);
        CUDA_TRY(device, launch_each(bitset_trials_kernel, end - first,
                                     session_of(device).plan.input, batch, first, end));
    }
    return CCLP_OK;
}
