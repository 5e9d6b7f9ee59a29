// Annealing on a dense graph, with a warp for each run. Its lanes weigh 32 vertices at once, and
// then share the rows of the first that moves. A launch takes a limited number of sweeps.
#include "runtime.cuh"

namespace {

constexpr int THREADS = 2 * WARP;
constexpr int64_t WARP_STEPS = 4000000; // of one run in one launch, if every vertex moved

struct Runs {
    DenseBatch batch;
    int32_t first;
    int32_t *tables, *labels;
    DenseCounts *counts;
};

__device__ void move_together(const DenseGraph &graph, DenseRun run, int32_t u, int32_t row,
                              int32_t lane) {
    change_row(&graph, run, u, run.label[u], -1, lane, WARP);
    change_row(&graph, run, u, row, 1, lane, WARP);
    __syncwarp();
    if (lane == 0)
        book_move(&graph, run, u, row);
    __syncwarp();
}

__device__ void sweep_together(const DenseGraph &graph, DenseRun run, int32_t draw,
                               int32_t temperature, int32_t lane) {
    for (int32_t first = 0; first < graph.n;) {
        const int32_t u = first + lane;
        const DenseMove move =
            u < graph.n ? best_dense_move(&graph, run, u) : DenseMove{0, INT32_MAX};
        const unsigned taken =
            __ballot_sync(WHOLE_WARP, move.loss < dense_threshold(graph.draw[(draw + u) % DRAWS],
                                                                  temperature, graph.shift) &&
                                          changes_cluster(run, u, move.to));
        const int32_t at = taken ? __ffs(static_cast<int>(taken)) - 1 : WARP - 1;
        if (taken)
            move_together(graph, run, first + at,
                          row_to_enter(run.counts, __shfl_sync(WHOLE_WARP, move.to, at)), lane);
        first += at + 1;
    }
}

// Sweep -1 loads the start into a state that is all 0.
__global__ void __launch_bounds__(THREADS, 16)
    dense_kernel(const DenseGraph graph, const Runs runs, int32_t first_sweep, int32_t end_sweep) {
    const size_t index = thread_index() / WARP;
    const auto lane = static_cast<int32_t>(threadIdx.x % WARP);
    const DenseBatch &batch = runs.batch;
    if (index >= static_cast<size_t>(batch.count))
        return;
    const DenseRun run = {runs.tables + index * DENSE_ROWS * graph.stride,
                          runs.labels + index * graph.stride, runs.counts + index};
    int32_t *best = batch.labels + index * graph.n;
    const uint32_t salt = draw_lot(batch.seed, static_cast<uint32_t>(runs.first + index), -1).salt;
    for (int32_t u = 0; first_sweep < 0 && u < graph.n; u++)
        move_together(graph, run, u, best[u], lane);
    int64_t best_gain = first_sweep < 0 ? INT64_MIN : batch.gain[index];
    for (int32_t sweep = first_sweep < 0 ? 0 : first_sweep; sweep < end_sweep; sweep++) {
        sweep_together(graph, run, first_draw(salt, sweep),
                       dense_temperature(batch.hottest[index], batch.coldest, sweep, batch.sweeps),
                       lane);
        const bool is_best = sweep >= batch.sweeps / 4 && run.counts->gain > best_gain;
        best_gain = is_best ? run.counts->gain : best_gain;
        for (int32_t u = lane; is_best && u < graph.n; u += WARP)
            best[u] = run.label[u];
    }
    __syncwarp();
    if (lane == 0)
        batch.gain[index] = best_gain;
}

cclp_status run_pass(Device *device, const DenseBatch &host, int32_t first, int32_t most,
                     int32_t *results) {
    const int32_t count = std::min(most, host.count - first);
    Session &session = session_of(device);
    const DenseGraph &graph = session.dense.input;
    const size_t n = static_cast<size_t>(graph.n), stride = static_cast<size_t>(graph.stride),
                 total = static_cast<size_t>(count);
    Runs runs = {host, first, nullptr, nullptr, nullptr};
    runs.batch.count = count;
    runs.batch.hottest += first;
    runs.batch.labels += first * n;
    session.scratch.rewind();
    CUDA_TRY(device, session.scratch.upload(&runs.batch.hottest, total));
    CUDA_TRY(device, session.scratch.upload(&runs.batch.labels, total * n));
    CUDA_TRY(device, session.scratch.allocate(&runs.batch.gain, total));
    CUDA_TRY(device, session.scratch.zeroed(&runs.tables, total * DENSE_ROWS * stride));
    CUDA_TRY(device, session.scratch.zeroed(&runs.labels, total * stride));
    CUDA_TRY(device, session.scratch.zeroed(&runs.counts, total));
    const auto length =
        static_cast<int32_t>(WARP_STEPS / (graph.n * int64_t{graph.n / WARP + DENSE_ROWS}) + 1);
    for (int32_t sweep = -1, end = 0; end < host.sweeps;
         sweep =
             paced_sweep(&host.pace, end, host.sweeps, first / most, (host.count - 1) / most + 1)) {
        end = std::min(sweep + length, host.sweeps);
        CUDA_TRY(device, launch(dense_kernel, (total * WARP + THREADS - 1) / THREADS, THREADS, 0,
                                graph, runs, sweep, end));
        CUDA_TRY(device, cudaDeviceSynchronize());
    }
    CUDA_TRY(device, download(results + first * n, runs.batch.labels, total * n));
    CUDA_TRY(device, download(host.gain + first, runs.batch.gain, total));
    return CCLP_OK;
}

} // namespace

cclp_status cuda_anneal_densely(Device *device, const DenseGraph *graph, const DenseBatch *batch) {
    Session &session = session_of(device);
    if (!session.dense.holds(batch->upload, *graph)) {
#define X(type, name, length)                                                                      \
    CUDA_TRY(device,                                                                               \
             session.dense.memory.upload(&session.dense.input.name, static_cast<size_t>(length)));
        DENSE_GRAPH_ARRAYS(X, graph)
#undef X
        session.dense.upload = batch->upload;
    }
    const size_t fitting =
        session.state_bytes / (sizeof(int32_t) * (DENSE_ROWS + 3) * graph->stride);
    const auto most = static_cast<int32_t>(
        std::clamp<size_t>(fitting, 1, static_cast<size_t>(device->batch_runs) / 2));
    HostArray<int32_t> results;
    CUDA_TRY(device, results.reset(static_cast<size_t>(batch->count) * graph->n));
    for (int32_t first = 0; first < batch->count; first += most)
        STATUS_TRY(run_pass(device, *batch, first, most, &results[0]));
    results.copy_to(batch->labels);
    return CCLP_OK;
}
