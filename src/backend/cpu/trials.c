/* Spreads a batch of trials over threads. */
#include "backend/cpu/cpu.h"
#include "backend/cpu/lanes.h"
#include "backend/cpu/scalar_trial.h"

static int32_t rows_needed(const TrialPlan *plan, int32_t component) {
    return MAX(plan->component_start[component + 1] - plan->component_start[component],
               plan->component_first_set[component + 1] - plan->component_first_set[component]);
}

static LaneScratch lane_scratch(Arena *arena, const TrialPlan *plan, int32_t lane_rows,
                                bool *all_fit) {
    int64_t rows = 0, arcs = 0;
    *all_fit = true;
    for (int32_t c = 0; c < plan->components; c++) {
        if (rows_needed(plan, c) > lane_rows) {
            *all_fit = false;
            continue;
        }
        rows = MAX(rows, rows_needed(plan, c));
        arcs = MAX(arcs, plan->arc_start[plan->component_start[c + 1]] -
                             plan->arc_start[plan->component_start[c]]);
    }
    return (LaneScratch){ARENA_NEW(arena, Lanes, rows),
                         ARENA_NEW(arena, Lanes, rows),
                         ARENA_NEW(arena, Lanes, rows),
                         ARENA_NEW(arena, Lanes, rows),
                         ARENA_NEW(arena, LabelLanes, rows),
                         ARENA_NEW(arena, LabelLanes, rows > MAX_SHORT_LABEL ? rows : 0),
                         ARENA_NEW(arena, Take, arcs),
                         ARENA_NEW(arena, int64_t, rows),
                         ARENA_NEW(arena, uint32_t, rows),
                         ARENA_NEW(arena, uint64_t, (rows / 64 + 1) * LANES)};
}

typedef struct {
    LaneTrials *lane_trials;
    LaneScratch lanes;
    ScalarScratch scalar;
    int32_t lane_rows;
    uint64_t *best;
} Worker;

static void run_group(const Worker *worker, const TrialPlan *plan, const TrialBatch *batch,
                      uint32_t offset, uint32_t count) {
    const uint32_t trial = batch->first + offset;
    int64_t gain[LANES], *total = memset(batch->gain + offset, 0, count * sizeof *total);
    for (int32_t c = 0; c < plan->components; c++) {
        if (rows_needed(plan, c) <= worker->lane_rows)
            worker->lane_trials(plan, c, batch->seed, trial, &worker->lanes, gain);
        else
            for (uint32_t lane = 0; lane < count; lane++)
                gain[lane] = scalar_trial(plan, c, batch->seed, trial + lane, &worker->scalar);
        uint32_t best = 0;
        for (uint32_t lane = 0; lane < count; lane++) {
            total[lane] += gain[lane];
            best = MAX(gain[lane], -INT32_MAX) > MAX(gain[best], -INT32_MAX) ? lane : best;
        }
        worker->best[c] = MAX(worker->best[c], trial_score(gain[best], trial + best));
    }
}

Status cpu_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch) {
    /* A small batch is split evenly, so that every thread has a share. */
    const uint32_t threads = (uint32_t)device->threads;
    const uint32_t width = MAX(MIN((batch->count + threads - 1) / threads, LANES), 1);
    /* A few trials are quicker one at a time than with most lanes idle. */
    const int32_t lane_rows =
        device->simd == SIMD_SCALAR || width < LANES / 8 ? 0 : MAX_LANE_LABELS;
    bool failed = false;
#pragma omp parallel num_threads(device->threads) reduction(|| : failed)
    {
        Arena arena = {0};
        bool all_fit = true;
        Worker worker = {AT_SIMD_LEVEL(device, lane_trials),
                         lane_scratch(&arena, plan, lane_rows, &all_fit), .lane_rows = lane_rows,
                         .best = ARENA_NEW(&arena, uint64_t, plan->components)};
        if (!all_fit)
            worker.scalar = scalar_scratch(&arena, plan);
        failed = arena.failed;
#pragma omp for schedule(guided)
        for (int64_t offset = 0; offset < batch->count; offset += width)
            if (!failed)
                run_group(&worker, plan, batch, (uint32_t)offset,
                          MIN(width, batch->count - (uint32_t)offset));
#pragma omp critical(cclp_best_trials)
        for (int32_t c = 0; !failed && c < plan->components; c++)
            batch->best[c] = MAX(batch->best[c], worker.best[c]);
        arena_free(&arena);
    }
    return cpu_memory_status(device, !failed);
}
