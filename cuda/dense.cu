// Annealing on a dense graph, with a block for each run and a limited number of sweeps in a launch.
//
// Each thread owns the table's columns and the labels of its vertices, and no other touches them.
// The warp that owns the next 32 vertices makes all their moves, and writes them in a log. After
// one barrier the other threads bring their columns up to date from it.
#include "runtime.cuh"

namespace {

constexpr int MOST_THREADS = 512;
constexpr int64_t LAUNCH_VISITS = 50000; // of vertices, by one run in one launch
// Row 0 must stay 0, so its changes go to one more row, which nothing reads.
constexpr int32_t SINK = DENSE_ROWS, TABLE_ROWS = DENSE_ROWS + 1;

struct Runs {
    DenseBatch batch;
    int32_t first;
    int32_t *tables, *labels;
    DenseCounts *counts;
};

// The mover's weights, and the rows that it leaves and enters.
struct alignas(16) Move {
    const int32_t *weights;
    int32_t *from, *to;

    __device__ void apply_to(int32_t column) const {
        const int32_t weight = weights[column];
        from[column] -= weight;
        to[column] += weight;
    }
};

struct Log {
    Move moves[WARP];
    int32_t count;
};

// Two logs alternate, so that one can be written while slow warps still read the other.
constexpr size_t SHARED_BYTES = 2 * sizeof(Log);

// A vertex's wish is the row that it moves to, or this.
constexpr int32_t NO_MOVE = -1;

// For the warp that owns the 32 vertices from `first`.
template <typename Wish>
__device__ void make_moves(const DenseGraph &graph, DenseRun run, int32_t first, Wish wish,
                           Log *log) {
    const int32_t lane = static_cast<int32_t>(threadIdx.x % WARP), u = first + lane;
    int32_t count = 0;
    for (int32_t mover = -1; mover < WARP - 1; count++) {
        const int32_t to = lane > mover && u < graph.n ? wish(u) : NO_MOVE;
        mover = __ffs(static_cast<int>(__ballot_sync(WHOLE_WARP, to != NO_MOVE))) - 1;
        if (mover < 0)
            break;
        __syncwarp(); // all lanes have read the counts
        if (lane == mover) {
            const int32_t from = run.label[u];
            log->moves[count] = {graph.weight + u * graph.stride,
                                 run.table + (from ? from : SINK) * graph.stride,
                                 run.table + (to ? to : SINK) * graph.stride};
            book_move(&graph, run, u, to);
        }
        __syncwarp();
        if (u < graph.n)
            log->moves[count].apply_to(u);
    }
    if (lane == 0)
        log->count = count;
}

template <typename Wish>
__device__ void sweep_together(const DenseGraph &graph, DenseRun run, Wish wish) {
    const auto thread = static_cast<int32_t>(threadIdx.x),
               threads = static_cast<int32_t>(blockDim.x);
    for (int32_t first = 0; first < graph.n; first += WARP) {
        Log *log = reinterpret_cast<Log *>(shared_words) + first / WARP % 2;
        if (((first ^ thread) & (threads - WARP)) == 0)
            make_moves(graph, run, first, wish, log);
        __syncthreads();
        const Move *end = log->moves + log->count;
        KEEP_ROLLED
        for (int32_t v = thread; v < graph.n; v += threads) {
            KEEP_ROLLED
            for (const Move *move = (v & -WARP) == first ? end : log->moves; move < end; move++)
                move->apply_to(v);
        }
    }
}

// Sweep -1 loads the start into a state that is all 0. The block's size is a power of two.
__global__ void __launch_bounds__(MOST_THREADS, 2)
    dense_kernel(const DenseGraph graph, const Runs runs, int32_t first_sweep, int32_t end_sweep) {
    const size_t index = blockIdx.x;
    const DenseBatch &batch = runs.batch;
    const DenseRun run = {runs.tables + index * TABLE_ROWS * graph.stride,
                          runs.labels + index * graph.stride, runs.counts + index};
    int32_t *best = batch.labels + index * graph.n;
    const uint32_t salt = draw_lot(batch.seed, static_cast<uint32_t>(runs.first + index), -1).salt;
    int64_t best_gain = first_sweep < 0 ? INT64_MIN : batch.gain[index];
    if (first_sweep < 0)
        sweep_together(graph, run, [&](int32_t u) { return best[u]; });
    __syncthreads();
    for (int32_t sweep = first_sweep < 0 ? 0 : first_sweep; sweep < end_sweep; sweep++) {
        const int32_t draw = first_draw(salt, sweep),
                      temperature = dense_temperature(batch.hottest[index], batch.coldest, sweep,
                                                      batch.sweeps);
        sweep_together(graph, run, [&](int32_t u) {
            const DenseMove move = best_dense_move(&graph, run, u);
            const int32_t threshold =
                dense_threshold(graph.draw[(draw + u) % DRAWS], temperature, graph.shift);
            return move.loss < threshold && changes_cluster(run, u, move.to)
                       ? row_to_enter(run.counts, move.to)
                       : NO_MOVE;
        });
        const bool is_best = sweep >= batch.sweeps / 4 && run.counts->gain > best_gain;
        best_gain = is_best ? run.counts->gain : best_gain;
        for (unsigned u = threadIdx.x; is_best && u < static_cast<unsigned>(graph.n);
             u += blockDim.x)
            best[u] = run.label[u];
        __syncthreads(); // all threads have read the gain
    }
    if (threadIdx.x == 0)
        batch.gain[index] = best_gain;
}

int threads_for(const DenseGraph &graph) {
    int threads = WARP;
    while (threads < std::min(graph.n, MOST_THREADS))
        threads *= 2;
    return threads;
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
    CUDA_TRY(device, session.scratch.zeroed(&runs.tables, total * TABLE_ROWS * stride));
    CUDA_TRY(device, session.scratch.zeroed(&runs.labels, total * stride));
    CUDA_TRY(device, session.scratch.zeroed(&runs.counts, total));
    const auto length =
        static_cast<int32_t>(LAUNCH_VISITS / graph.n / (graph.n / MOST_THREADS + 1) + 1);
    for (int32_t sweep = -1, end = 0; end < host.sweeps;
         sweep =
             paced_sweep(&host.pace, end, host.sweeps, first / most, (host.count - 1) / most + 1)) {
        end = std::min(sweep + length, host.sweeps);
        CUDA_TRY(device, launch(dense_kernel, total, threads_for(graph), SHARED_BYTES, graph, runs,
                                sweep, end));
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
        session.state_bytes / (sizeof(int32_t) * (TABLE_ROWS + 3) * graph->stride);
    const auto most = static_cast<int32_t>(std::clamp<size_t>(
        fitting, 1, static_cast<size_t>(device->batch_runs) / 2 * WARP / threads_for(*graph)));
    HostArray<int32_t> results;
    CUDA_TRY(device, results.reset(static_cast<size_t>(batch->count) * graph->n));
    for (int32_t first = 0; first < batch->count; first += most)
        STATUS_TRY(run_pass(device, *batch, first, most, &results[0]));
    results.copy_to(batch->labels);
    return CCLP_OK;
}
