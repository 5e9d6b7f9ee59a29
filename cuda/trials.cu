// Rounding trials. A team of threads runs one trial at a time: a warp with its state in shared
// memory when that fits, and otherwise a block with its state in global memory.
#include "runtime.cuh"

extern __shared__ Word shared_words[];

namespace {

constexpr int WARP_TEAM_THREADS = 128, BLOCK_TEAM_THREADS = 256;
constexpr size_t MAX_WARP_STATE_BYTES = 12 * 1024;
constexpr Word UNOWNED = ~Word{0};
enum Stage : int32_t { OPEN, BLOCKED, ELECTED, SETTLED };

struct State {
    Word *owner; // the earliest pivot to take a vertex, as (key, index); then its label
    Word *gain;  // of each component
    int32_t *key, *entry, *salt, *stage, *tally;
};

__host__ __device__ size_t label_count(const TrialPlan &plan) {
    return static_cast<size_t>(plan.sets > plan.n ? plan.sets : plan.n);
}

__host__ __device__ size_t state_words(const TrialPlan &plan) {
    return 3 * static_cast<size_t>(plan.n) + static_cast<size_t>(plan.components) +
           label_count(plan) / 2 + 1;
}

__device__ State carve_state(const TrialPlan &plan, Word *words) {
    const size_t n = static_cast<size_t>(plan.n);
    auto *rest = reinterpret_cast<int32_t *>(words + n + plan.components);
    return {words, words + n, rest, rest + n, rest + 2 * n, rest + 3 * n, rest + 4 * n};
}

// Loops over vertices stride by `size`. Loops over a vertex's arcs give it `width` adjacent
// threads, a power of two near the mean degree, so that loads coalesce and few lanes idle.
template <bool IS_WARP> struct Team {
    int rank, size, width;

    __device__ void sync() const {
        if (IS_WARP)
            __syncwarp();
        else
            __syncthreads();
    }
    __device__ bool any(bool flag) const {
        if (!IS_WARP)
            return __syncthreads_or(flag);
        __syncwarp();
        return __any_sync(WHOLE_WARP, flag);
    }
};

template <typename Team>
__device__ void round_by_clocks(const Team &team, const TrialPlan &plan, const State &state,
                                uint64_t seed, uint32_t trial) {
    int32_t *clock = state.tally;
    for (int32_t set = team.rank; set < plan.sets; set += team.size)
        clock[set] = set_clock(draw_lot(seed, trial, set).key, plan.set_scale[set]);
    team.sync();
    for (int32_t v = team.rank; v < plan.n; v += team.size) {
        int32_t earliest = plan.entry_set[plan.entry_start[v]];
        for (int64_t i = plan.entry_start[v] + 1; i < plan.entry_start[v + 1]; i++)
            if (clock[plan.entry_set[i]] < clock[earliest])
                earliest = plan.entry_set[i];
        state.owner[v] = static_cast<Word>(earliest);
    }
    team.sync();
}

__device__ Word claim(const State &state, int32_t pivot) {
    return static_cast<Word>(state.key[pivot]) << 32 | static_cast<Word>(pivot);
}

// Calls visit(u, v) for each later v that u would take, for each u whose stage is at most `last`
// and at least `first`.
template <typename Team, typename Visit>
__device__ void for_takes(const Team &team, const TrialPlan &plan, const State &state, Stage first,
                          Stage last, Visit visit) {
    for (int32_t u = team.rank / team.width; u < plan.n; u += team.size / team.width) {
        if (state.stage[u] < first || state.stage[u] > last)
            continue;
        const int64_t start = plan.arc_start[u], arcs = plan.arc_start[u + 1] - start;
        for (int64_t j = team.rank % team.width; j < arcs; j += team.width) {
            const int32_t v = plan.arc_to[start + j];
            if (state.key[u] < key_to_beat(u, v, state.key[v]) &&
                arc_joins(&plan, u, state.entry[u], static_cast<uint32_t>(state.salt[u]), j))
                visit(u, v);
        }
    }
}

// In each round, every open vertex that no other open vertex could take becomes a pivot. The
// result is that of visiting the vertices one by one in key order.
template <typename Team>
__device__ void round_by_pivots(const Team &team, const TrialPlan &plan, const State &state,
                                uint64_t seed, uint32_t trial) {
    for (int32_t v = team.rank; v < plan.n; v += team.size) {
        const Lot lot = draw_lot(seed, trial, v);
        state.key[v] = lot.key;
        state.entry[v] = drawn_entry(&plan, v, lot.draw);
        state.salt[v] = static_cast<int32_t>(lot.salt);
        state.stage[v] = OPEN;
        state.owner[v] = UNOWNED;
    }
    for (bool open = true; team.any(open);) {
        for_takes(team, plan, state, OPEN, BLOCKED, [&](int32_t, int32_t v) {
            if (state.stage[v] == OPEN)
                atomicMax(&state.stage[v], BLOCKED);
        });
        team.sync();
        for (int32_t v = team.rank; v < plan.n; v += team.size)
            if (state.stage[v] == OPEN) {
                state.stage[v] = ELECTED;
                state.owner[v] = claim(state, v);
            }
        team.sync();
        for_takes(team, plan, state, ELECTED, ELECTED,
                  [&](int32_t u, int32_t v) { atomicMin(&state.owner[v], claim(state, u)); });
        team.sync();
        open = false;
        for (int32_t v = team.rank; v < plan.n; v += team.size) {
            open |= state.owner[v] == UNOWNED;
            state.stage[v] = state.owner[v] == UNOWNED ? OPEN : SETTLED;
        }
    }
}

// Sums wrap modulo 2^64, which is exact for signed gains.
template <typename Team>
__device__ void measure_gain(const Team &team, const TrialPlan &plan, const State &state) {
    for (size_t label = static_cast<size_t>(team.rank); label < label_count(plan);
         label += static_cast<size_t>(team.size))
        state.tally[label] = 0;
    for (int32_t c = team.rank; c < plan.components; c += team.size)
        state.gain[c] = 0;
    team.sync();
    int32_t component = 0;
    int64_t gain = 0;
    for (int32_t u = team.rank / team.width; u < plan.n; u += team.size / team.width) {
        if (plan.component[u] != component) {
            if (gain != 0)
                atomicAdd(&state.gain[component], static_cast<Word>(gain));
            component = plan.component[u];
            gain = 0;
        }
        const Word own = state.owner[u];
        if (team.rank % team.width == 0)
            gain -= plan.repulsion * plan.size[u] *
                    atomicAdd(&state.tally[static_cast<uint32_t>(own)], plan.size[u]);
        for (int64_t i = plan.edge_start[u] + team.rank % team.width; i < plan.edge_start[u + 1];
             i += team.width)
            if (state.owner[plan.edge_to[i]] == own)
                gain += plan.edge_lift[i];
    }
    if (gain != 0)
        atomicAdd(&state.gain[component], static_cast<Word>(gain));
    team.sync();
}

template <bool IS_WARP>
__global__ void __launch_bounds__(BLOCK_TEAM_THREADS, 2)
    run_trials_kernel(const TrialPlan plan, const TrialBatch batch, int width, Word *global_state) {
    const unsigned size = IS_WARP ? WARP : blockDim.x, teams_in_block = blockDim.x / size;
    const Team<IS_WARP> team = {static_cast<int>(threadIdx.x % size), static_cast<int>(size),
                                width};
    const State state =
        carve_state(plan, IS_WARP ? shared_words + threadIdx.x / size * state_words(plan)
                                  : global_state + blockIdx.x * state_words(plan));
    for (uint32_t index = blockIdx.x * teams_in_block + threadIdx.x / size; index < batch.count;
         index += gridDim.x * teams_in_block) {
        const uint32_t trial = batch.first + index;
        if (plan.is_cluster_rounding)
            round_by_clocks(team, plan, state, batch.seed, trial);
        else
            round_by_pivots(team, plan, state, batch.seed, trial);
        measure_gain(team, plan, state);
        Word total = 0;
        for (int32_t c = team.rank; c < plan.components; c += team.size) {
            total += state.gain[c];
            atomicMax(reinterpret_cast<Word *>(batch.best + c),
                      Word{trial_score(static_cast<int64_t>(state.gain[c]), trial)});
        }
        total = warp_sum(total);
        if (team.rank % WARP == 0 && total != 0)
            atomicAdd(reinterpret_cast<Word *>(batch.gain + index), total);
    }
}

int arc_width(const TrialPlan &plan) {
    const int64_t mean = std::max(plan.arcs, plan.edges) / std::max(plan.n, 1);
    int width = 1;
    while (width < WARP && 2 * static_cast<int64_t>(width) <= mean)
        width *= 2;
    return width;
}

cclp_status launch_trials(Device *device, DeviceMemory &memory, const TrialPlan &plan,
                          const TrialBatch &batch) {
    const size_t state_bytes = state_words(plan) * sizeof(Word);
    size_t blocks = 0, usable = 0;
    Word *state = nullptr;
    if (state_bytes <= MAX_WARP_STATE_BYTES) {
        const size_t teams = WARP_TEAM_THREADS / WARP;
        CUDA_TRY(device, resident_blocks(run_trials_kernel<true>, WARP_TEAM_THREADS,
                                         teams * state_bytes, &blocks));
        blocks = std::min(blocks, (batch.count + teams - 1) / teams);
        CUDA_TRY(device, launch(run_trials_kernel<true>, blocks, WARP_TEAM_THREADS,
                                teams * state_bytes, plan, batch, arc_width(plan), state));
        return CCLP_OK;
    }
    CUDA_TRY(device, resident_blocks(run_trials_kernel<false>, BLOCK_TEAM_THREADS, 0, &blocks));
    CUDA_TRY(device, usable_memory(&usable));
    blocks = std::max<size_t>(std::min({blocks, usable / state_bytes, size_t{batch.count}}), 1);
    CUDA_TRY(device, memory.allocate(&state, blocks * state_words(plan)));
    CUDA_TRY(device, launch(run_trials_kernel<false>, blocks, BLOCK_TEAM_THREADS, 0, plan, batch,
                            arc_width(plan), state));
    return CCLP_OK;
}

} // namespace

cclp_status cuda_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch) {
    DeviceMemory memory;
    TrialPlan device_plan = *plan;
#define X(type, name, length)                                                                      \
    CUDA_TRY(device, memory.upload(&device_plan.name, static_cast<size_t>(length)));
    TRIAL_PLAN_ARRAYS(X, plan)
#undef X
    TrialBatch device_batch = *batch;
    const auto components = static_cast<size_t>(plan->components);
    CUDA_TRY(device, memory.upload(&device_batch.best, components));
    CUDA_TRY(device, memory.allocate(&device_batch.gain, batch->count));
    CUDA_TRY(device, cudaMemset(device_batch.gain, 0, batch->count * sizeof(int64_t)));
    const cclp_status status = launch_trials(device, memory, device_plan, device_batch);
    if (status != CCLP_OK)
        return status;
    CUDA_TRY(device, download(batch->gain, device_batch.gain, batch->count));
    CUDA_TRY(device, download(batch->best, device_batch.best, components));
    return CCLP_OK;
}
