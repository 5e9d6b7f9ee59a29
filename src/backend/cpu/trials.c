/* Spreads a batch of trials over threads. */
#include "backend/cpu/cpu.h"
#include "backend/cpu/lanes.h"
#include "backend/cpu/scalar_trial.h"
#include "kernel/sliced_numbers.h"

static int32_t rows_needed(const TrialPlan *plan, int32_t component) {
    return MAX(plan->component_start[component + 1] - plan->component_start[component],
               plan->component_first_set[component + 1] - plan->component_first_set[component]);
}

static LaneScratch lane_scratch(Arena *arena, const TrialPlan *plan, int32_t lane_rows,
                                bool *all_fit) {
    int64_t rows = 0, arcs = 0;
    *all_fit = true;
    for (int32_t c = 0; c < plan->components; c++) {
        if (is_sliced(plan, c)) {
            *all_fit &= plan->sliced.has_code;
            continue;
        }
        if (has_bitsets(plan, c)) {
            rows = MAX(rows, rows_needed(plan, c));
            continue;
        }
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
    LaneBitsets *lane_bitsets;
    LaneScratch lanes;
    ScalarScratch scalar;
    int32_t lane_rows;
    uint64_t *best;
    uint32_t *joined; /* for each arc, or NULL */
} Worker;

/* Adds the first `count` lanes in which each arc to a later vertex has its ends in one cluster. */
static void count_in_lanes(const Worker *worker, const TrialPlan *plan, int32_t component,
                           uint32_t count) {
    const int32_t first = plan->component_start[component];
    const int32_t labels = plan->is_cluster_rounding ? plan->component_first_set[component + 1] -
                                                           plan->component_first_set[component]
                                                     : plan->component_start[component + 1] - first;
    LabelLanes *low = worker->lanes.label,
               *high = labels > MAX_SHORT_LABEL ? worker->lanes.high_label : low;
    for (int32_t u = first; u < plan->component_start[component + 1]; u++)
        for (int64_t arc = plan->arc_start[u]; arc < plan->arc_start[u + 1]; arc++) {
            const int32_t own = u - first, other = plan->arc_to[arc] - first;
            uint32_t same = 0;
            for (uint32_t lane = 0; other > own && lane < count; lane++)
                same += ((low[own][lane] ^ low[other][lane]) |
                         (high[own][lane] ^ high[other][lane])) == 0;
            worker->joined[arc] += same;
        }
}

static void count_in_scalar(const Worker *worker, const TrialPlan *plan, int32_t component) {
    const int32_t *label = worker->scalar.label;
    for (int32_t u = plan->component_start[component]; u < plan->component_start[component + 1];
         u++)
        for (int64_t arc = plan->arc_start[u]; arc < plan->arc_start[u + 1]; arc++)
            worker->joined[arc] += plan->arc_to[arc] > u && label[plan->arc_to[arc]] == label[u];
}

static void run_component(const Worker *worker, const TrialPlan *plan, int32_t component,
                          uint64_t seed, uint32_t trial, uint32_t count, int64_t gain[LANES]) {
    if (has_bitsets(plan, component)) {
        worker->lane_bitsets(plan, component, seed, trial, count,
                             worker->joined ? worker->lanes.label : NULL, gain);
    } else if (is_general(plan, component) && rows_needed(plan, component) <= worker->lane_rows) {
        worker->lane_trials(plan, component, seed, trial, &worker->lanes, gain);
    } else {
        for (uint32_t lane = 0; lane < count; lane++) {
            gain[lane] = scalar_trial(plan, component, seed, trial + lane, &worker->scalar);
            if (worker->joined)
                count_in_scalar(worker, plan, component);
        }
        return;
    }
    if (worker->joined)
        count_in_lanes(worker, plan, component, count);
}

static void run_group(const Worker *worker, const TrialPlan *plan, const TrialBatch *batch,
                      uint32_t offset, uint32_t count) {
    const uint32_t trial = batch->first + offset;
    int64_t gain[LANES], *total = memset(batch->gain + offset, 0, count * sizeof *total);
    for (int32_t c = 0; c < plan->components; c++) {
        if (is_sliced(plan, c) && plan->sliced.has_code)
            continue;
        run_component(worker, plan, c, batch->seed, trial, count, gain);
        uint32_t best = 0;
        for (uint32_t lane = 0; lane < count; lane++) {
            total[lane] += gain[lane];
            best = MAX(gain[lane], -INT32_MAX) > MAX(gain[best], -INT32_MAX) ? lane : best;
        }
        if (is_general(plan, c))
            worker->best[c] = MAX(worker->best[c], trial_score(gain[best], trial + best));
    }
}

static Status run_unsliced(Device *device, const TrialPlan *plan, const TrialBatch *batch,
                           int64_t *joined) {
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
                         AT_SIMD_LEVEL(device, lane_bitsets),
                         lane_scratch(&arena, plan, lane_rows, &all_fit),
                         .lane_rows = lane_rows,
                         .best = ARENA_NEW(&arena, uint64_t, plan->components),
                         .joined = joined ? ARENA_NEW(&arena, uint32_t, plan->arcs) : NULL};
        if (!all_fit)
            worker.scalar = scalar_scratch(&arena, plan);
        failed = arena.failed;
#pragma omp for schedule(guided)
        for (int64_t offset = 0; offset < batch->count; offset += width)
            if (!failed)
                run_group(&worker, plan, batch, (uint32_t)offset,
                          MIN(width, batch->count - (uint32_t)offset));
#pragma omp critical(cclp_best_trials)
        {
            for (int32_t c = 0; !failed && c < plan->components; c++)
                batch->best[c] = MAX(batch->best[c], worker.best[c]);
            for (int64_t arc = 0; !failed && joined && arc < plan->arcs; arc++)
                joined[arc] += worker.joined[arc];
        }
        arena_free(&arena);
    }
    return cpu_memory_status(device, !failed);
}

static Status run_sliced(Device *device, const TrialPlan *plan, const TrialBatch *batch,
                         int64_t *joined) {
    /* A share is whole slices, and starts with a word. */
    const int64_t first = (int64_t)(batch->first / WORD_TRIALS) * WORD_TRIALS;
    const int64_t end = (int64_t)batch->first + batch->count;
    bool failed = false;
#pragma omp parallel num_threads(                                                                  \
    (int)MIN(device->threads, 1 + (end - first - 1) / MOST_SLICE_TRIALS)) reduction(||             \
                                                                                    : failed)
    {
        SCOPED(arena_free) Arena arena = {0};
        SlicedScratch scratch = {arena_allocate(&arena, plan->sliced.most_rows, SLICE_BYTES)};
        if (joined) {
            scratch.joined = ARENA_NEW(&arena, uint32_t, plan->arcs);
            scratch.row_of = ARENA_NEW(&arena, int32_t, MAX(plan->n, plan->sets));
        }
        failed = arena.failed;
#pragma omp for schedule(guided)
        for (int64_t start = first; start < end; start += MOST_SLICE_TRIALS) {
            const int64_t from = MAX(start, batch->first), to = MIN(start + MOST_SLICE_TRIALS, end);
            const TrialBatch share = {batch->seed, (uint32_t)from, (uint32_t)(to - from),
                                      batch->gain + (from - batch->first)};
            if (!failed)
                AT_SIMD_LEVEL(device, lane_sliced)(plan, &share, &scratch);
        }
#pragma omp critical(cclp_joined_trials)
        for (int64_t arc = 0; !failed && joined && arc < plan->arcs; arc++)
            joined[arc] += scratch.joined[arc];
    }
    return cpu_memory_status(device, !failed);
}

Status cpu_count_joined(Device *device, const TrialPlan *plan, const TrialBatch *batch,
                        int64_t *joined) {
    if (plan->sliced.is_all && plan->sliced.has_code)
        memset(batch->gain, 0, batch->count * sizeof *batch->gain);
    else
        TRY(run_unsliced(device, plan, batch, joined));
    return plan->sliced.has_code ? run_sliced(device, plan, batch, joined) : CCLP_OK;
}

Status cpu_run_trials(Device *device, const TrialPlan *plan, const TrialBatch *batch) {
    return cpu_count_joined(device, plan, batch, NULL);
}
