// Rounding trials. Components are packed into tiles, and a team rounds one tile in one trial: a
// warp or a block with its state in shared memory, or for a huge component as much of the grid as
// it can use.
#include "backend/work.h"
#include "trial_phases.cuh"

namespace {

// With these rows and registers, 32 warps are resident on a multiprocessor of 164 KB.
constexpr int32_t MOST_ROWS[TEAM_KINDS] = {248, 2032, INT32_MAX};
constexpr int WARPS_IN_BLOCK = 4, RESIDENT_THREADS = 1024, ROWS_PER_GRID_THREAD = 4;
constexpr uint32_t MAX_TRIALS = 1 << 20; // of one pass, whose gains the device holds

template <bool IS_WARP> __device__ bool any_in_team(bool flag) {
    if (!IS_WARP)
        return __syncthreads_or(flag);
    __syncwarp();
    return __any_sync(WHOLE_WARP, flag);
}

// The order of the phases, for every kind of team.
inline __host__ __device__ Phase next_phase(Phase phase, bool is_cluster_rounding, bool is_open) {
    if (phase == DRAW)
        return is_cluster_rounding ? FOLLOW_CLOCKS : BLOCK_RIVALS;
    if (phase == FOLLOW_CLOCKS || phase == SETTLE)
        return is_open ? BLOCK_RIVALS : CLEAR;
    return static_cast<Phase>(phase + 1);
}

inline __host__ __device__ Phase last_phase(const TrialOutput &output) {
    return output.labels ? CLEAR : REPORT;
}

// Neighbouring teams have the same tile, and so share its arcs in the cache.
template <bool IS_WARP>
__global__ void __launch_bounds__(BLOCK, RESIDENT_THREADS / BLOCK)
    team_trials_kernel(const __grid_constant__ TrialPlan plan,
                       const __grid_constant__ TrialOutput output, const Tile *tiles,
                       uint32_t tasks, int32_t rows) {
    const unsigned size = IS_WARP ? WARP : BLOCK,
                   task = blockIdx.x * (blockDim.x / size) + threadIdx.x / size;
    if (task >= tasks)
        return;
    const TileTrial trial(plan, output, tiles[task / output.batch.count], task % output.batch.count,
                          shared_words + threadIdx.x / size * state_words(rows), rows,
                          static_cast<int32_t>(threadIdx.x % size), static_cast<int32_t>(size));
    int32_t limit = trial.first_limit();
    for (Phase phase = DRAW; phase <= last_phase(output);) {
        const bool is_open = any_in_team<IS_WARP>(trial.run(phase, limit));
        limit = phase == SETTLE ? TileTrial::next_limit(limit) : limit;
        phase = next_phase(phase, plan.is_cluster_rounding, is_open);
    }
}

struct GridTeams {
    Tile tile;
    int32_t rows, blocks_each;
    Word *state;
    int *is_open;
};

__global__ void __launch_bounds__(BLOCK, RESIDENT_THREADS / BLOCK)
    grid_trials_kernel(const __grid_constant__ TrialPlan plan,
                       const __grid_constant__ TrialOutput output, const GridTeams teams,
                       Phase phase, int round) {
    const uint32_t index = blockIdx.x / teams.blocks_each;
    const TileTrial trial(
        plan, output, teams.tile, index, teams.state + index * state_words(teams.rows), teams.rows,
        static_cast<int32_t>(blockIdx.x % teams.blocks_each * BLOCK + threadIdx.x),
        teams.blocks_each * BLOCK);
    int32_t limit = trial.first_limit();
    while (round-- && limit < CERTAIN)
        limit = TileTrial::next_limit(limit);
    if (trial.run(phase, limit))
        atomicMax(teams.is_open, 1);
}

int32_t rows_of(const TrialPlan &plan, Tile tile) {
    return std::max(plan.component_start[tile.end] - plan.component_start[tile.first],
                    plan.component_first_set[tile.end] - plan.component_first_set[tile.first]);
}

cclp_status load_plan(Device *device, const TrialPlan *plan, uint64_t upload) {
    Session &session = session_of(device);
    if (session.plan.holds(upload, *plan))
        return CCLP_OK;
#define X(type, name, length)                                                                      \
    CUDA_TRY(device,                                                                               \
             session.plan.memory.upload(&session.plan.input.name, static_cast<size_t>(length)));
    TRIAL_PLAN_ARRAYS(X, plan)
    if (plan->bitsets.count) {
        BITSET_ARRAYS(IN_TABLES, &plan->bitsets)
    }
    if (plan->sliced.tiles) {
        SLICED_ARRAYS(IN_PROGRAM, &plan->sliced)
    }
#undef X
    for (TileList &list : session.tiles) {
        CUDA_TRY(device, list.on_host.reset(static_cast<size_t>(plan->components)));
        list.count = list.rows = 0;
    }
    for (Tile tile = {0, 1}; tile.first < plan->components; tile = {tile.end, tile.end + 1}) {
        if (!is_general(plan, tile.first))
            continue;
        while (tile.end < plan->components && is_general(plan, tile.end) &&
               rows_of(*plan, {tile.first, tile.end + 1}) <= MOST_ROWS[WARP_TEAM])
            tile.end++;
        const int32_t rows = rows_of(*plan, tile);
        TileList &list =
            session.tiles[(rows > MOST_ROWS[WARP_TEAM]) + (rows > MOST_ROWS[BLOCK_TEAM])];
        list.on_host[list.count++] = tile;
        list.rows = std::max<size_t>(list.rows, rows);
    }
    for (TileList &list : session.tiles) {
        list.on_device = &list.on_host[0];
        CUDA_TRY(device, session.plan.memory.upload(&list.on_device, list.count));
    }
    session.plan.upload = upload;
    return CCLP_OK;
}

// The trials of `output` from `done` on, up to `most` of them.
TrialOutput slice_of(TrialOutput output, uint32_t done, size_t most) {
    output.batch.first += done;
    output.batch.count = static_cast<uint32_t>(std::min<size_t>(output.batch.count - done, most));
    if (output.labels)
        output.labels += done;
    else
        output.batch.gain += done;
    return output;
}

cclp_status launch_teams(Device *device, TeamKind kind, const TrialOutput &output) {
    const Session &session = session_of(device);
    const TileList &list = session.tiles[kind];
    const auto tasks = static_cast<uint32_t>(list.count * output.batch.count);
    const auto rows = static_cast<int32_t>(list.rows);
    const size_t bytes = state_words(list.rows) * sizeof(Word);
    if (tasks && kind == WARP_TEAM)
        CUDA_TRY(device,
                 launch(team_trials_kernel<true>, (tasks + WARPS_IN_BLOCK - 1) / WARPS_IN_BLOCK,
                        WARPS_IN_BLOCK * WARP, WARPS_IN_BLOCK * bytes, session.plan.input, output,
                        static_cast<const Tile *>(list.on_device), tasks, rows));
    else if (tasks)
        CUDA_TRY(device, launch(team_trials_kernel<false>, tasks, BLOCK, bytes, session.plan.input,
                                output, static_cast<const Tile *>(list.on_device), tasks, rows));
    return CCLP_OK;
}

cclp_status launch_grid(Device *device, const GridTeams &teams, const TrialOutput &output) {
    const TrialPlan &plan = session_of(device).plan.input;
    int round = 0;
    for (Phase phase = DRAW; phase <= last_phase(output);) {
        int is_open = 0;
        if (phase == SETTLE)
            CUDA_TRY(device, cudaMemset(teams.is_open, 0, sizeof is_open));
        CUDA_TRY(device, launch(grid_trials_kernel,
                                static_cast<size_t>(teams.blocks_each) * output.batch.count, BLOCK,
                                0, plan, output, teams, phase, round));
        if (phase == SETTLE)
            CUDA_TRY(device, download(&is_open, teams.is_open, 1));
        round += phase == SETTLE;
        phase = next_phase(phase, plan.is_cluster_rounding, is_open);
    }
    return CCLP_OK;
}

cclp_status launch_huge_tiles(Device *device, const TrialPlan *plan, size_t most,
                              const TrialOutput &output) {
    Session &session = session_of(device);
    const TileList &list = session.tiles[GRID_TEAM];
    if (list.count == 0)
        return CCLP_OK;
    GridTeams teams = {};
    most = std::max<size_t>(
        std::min(most, session.state_bytes / sizeof(Word) / state_words(list.rows)), 1);
    session.trial_state.rewind();
    CUDA_TRY(device, session.trial_state.allocate(&teams.state, most * state_words(list.rows)));
    CUDA_TRY(device, session.trial_state.allocate(&teams.is_open, 1));
    for (size_t i = 0; i < list.count; i++)
        for (uint32_t done = 0; done < output.batch.count; done += static_cast<uint32_t>(most)) {
            teams.tile = list.on_host[i];
            teams.rows = rows_of(*plan, teams.tile);
            const TrialOutput slice = slice_of(output, done, most);
            // A few trials get a thread for each row, so that they still fill the device.
            teams.blocks_each =
                (teams.rows + BLOCK - 1) / BLOCK /
                (slice.batch.count < 2 * ROWS_PER_GRID_THREAD ? 1 : ROWS_PER_GRID_THREAD);
            STATUS_TRY(launch_grid(device, teams, slice));
        }
    return CCLP_OK;
}

} // namespace

cclp_status launch_trials(Device *device, const TrialPlan *plan, const TrialOutput &output) {
    STATUS_TRY(load_plan(device, plan, output.batch.upload));
    const auto most = static_cast<uint32_t>(std::min<int64_t>(
        LAUNCH_STEPS * session_of(device).processors / trial_steps(plan) + 1, MAX_TRIALS));
    for (uint32_t done = 0; done < output.batch.count; done += most)
        for (const TeamKind kind : {WARP_TEAM, BLOCK_TEAM})
            STATUS_TRY(launch_teams(device, kind, slice_of(output, done, most)));
    return launch_huge_tiles(device, plan, most, output);
}

cclp_status cuda_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch) {
    DeviceMemory &scratch = session_of(device).scratch;
    const auto components = static_cast<size_t>(plan->components);
    TrialOutput output = {*batch, nullptr, 0};
    CUDA_TRY(device, scratch.allocate(&output.batch.gain, std::min(batch->count, MAX_TRIALS)));
    CUDA_TRY(device, scratch.zeroed(&output.batch.best, components));
    for (uint32_t done = 0; done < batch->count; done += MAX_TRIALS) {
        output.batch.first = batch->first + done;
        output.batch.count = std::min(batch->count - done, MAX_TRIALS);
        CUDA_TRY(device, cudaMemset(output.batch.gain, 0, output.batch.count * sizeof(int64_t)));
        STATUS_TRY(launch_trials(device, plan, output));
        STATUS_TRY(launch_sliced_trials(device, plan->sliced, output.batch));
        STATUS_TRY(launch_bitset_trials(device, plan->bitsets, output.batch));
        CUDA_TRY(device, download(batch->gain + done, output.batch.gain, output.batch.count));
    }
    HostArray<uint64_t> best;
    CUDA_TRY(device, best.fetch(output.batch.best, components));
    for (size_t c = 0; c < components; c++)
        batch->best[c] = std::max(batch->best[c], best[c]);
    return CCLP_OK;
}
