/* Spreads runs of annealing over threads. */
#include "backend/cpu/cpu.h"
#include "backend/cpu/lanes.h"
#include "backend/cpu/scalar_trial.h"

enum { WORK_BETWEEN_CHECKS = 200000 };

static int32_t scalar_choices(const AnnealGraph *graph, AnnealState state, int32_t first,
                              int32_t end, Heat heat, Move *moves) {
    int32_t count = 0;
    for (int32_t u = first; u < end; u++) {
        const Visit visit = start_visit(graph, u, heat.salt);
        const Choices choices = list_choices(graph, state, u, &visit, 0, visit.degree);
        moves[count] =
            (Move){u, state.label[u], choose_cluster(graph, state, &visit, &choices, heat)};
        count += moves[count].to != moves[count].from;
    }
    return count;
}

typedef struct {
    const AnnealGraph *graph;
    const AnnealBatch *batch;
    int threads;
    LaneChoices *choose;
    AnnealState state;
    Move *moves;
    bool *is_wanted; /* of each cluster, within a step */
    int64_t *gain;   /* of each component */
    ScalarScratch trial;
} Worker;

static void take_step(const Worker *worker, int32_t first, int32_t end, Heat heat) {
    const int32_t count =
        worker->choose(worker->graph, worker->state, first, end, heat, worker->moves);
    bool *is_wanted = worker->is_wanted;
    for (const Move *move = worker->moves; move < worker->moves + count; move++) {
        if (!is_wanted[move->from] && !is_wanted[move->to])
            move_to_cluster(worker->graph, worker->state, move->vertex, move->to);
        is_wanted[move->from] = is_wanted[move->to] = true;
    }
    for (const Move *move = worker->moves; move < worker->moves + count; move++)
        is_wanted[move->from] = is_wanted[move->to] = false;
}

static void cool(const Worker *worker, uint32_t run) {
    const AnnealGraph *graph = worker->graph;
    const TrialBatch *runs = &worker->batch->runs;
    const Cooling *cooling = &worker->batch->cooling;
    const int32_t length = step_length(graph),
                  interval = (int32_t)(1 + WORK_BETWEEN_CHECKS /
                                               (graph->arc_count + 20 * (int64_t)graph->n));
    for (int32_t sweep = 0; sweep < cooling->sweeps; sweep++) {
        sweep = sweep % interval ? sweep
                                 : paced_sweep(&worker->batch->pace, sweep, cooling->sweeps,
                                               (run - runs->first) / worker->threads,
                                               (runs->count - 1) / worker->threads + 1);
        const Heat heat = heat_of_sweep(cooling, run, sweep);
        for (int32_t first = 0; first < graph->n; first += length)
            take_step(worker, first, MIN(first + length, graph->n), heat);
    }
}

static void run_once(Worker *worker, uint32_t index) {
    const AnnealGraph *graph = worker->graph;
    const AnnealBatch *batch = worker->batch;
    const uint32_t run = batch->runs.first + index;
    for (int32_t c = 0; batch->plan && c < graph->components; c++)
        scalar_round(batch->plan, c, batch->runs.seed, run, &worker->trial);
    int32_t *label = worker->state.label =
        batch->plan ? worker->trial.label : batch->labels + (size_t)index * graph->n;
    memset(worker->state.cluster_size, 0, (size_t)graph->ids * sizeof(int32_t));
    for (int32_t u = 0; u < graph->n; u++)
        worker->state.cluster_size[label[u]] += graph->size[u];
    cool(worker, run);
    memset(worker->gain, 0, (size_t)graph->components * sizeof *worker->gain);
    for (int32_t u = 0; u < graph->n; u++)
        worker->gain[graph->component[u]] +=
            weight_to_cluster(graph, worker->state, u, 0, arcs_of(graph, u));
    batch->runs.gain[index] = 0;
#pragma omp critical(cclp_best_runs)
    for (int32_t c = 0, u = 0; c < graph->components; c++) {
        const uint64_t score = trial_score(worker->gain[c] / 2, run);
        batch->runs.gain[index] += worker->gain[c] / 2;
        for (; u < graph->n && graph->component[u] == c; u++)
            batch->best_labels[u] = score > batch->runs.best[c] ? label[u] : batch->best_labels[u];
        batch->runs.best[c] = MAX(batch->runs.best[c], score);
    }
}

Status cpu_anneal(Device *device, const AnnealGraph *graph, const AnnealBatch *batch) {
    bool failed = false;
#pragma omp parallel num_threads((int)MIN(device->threads, (int64_t)batch->runs.count))            \
    reduction(||                                                                                   \
              : failed)
    {
        Arena arena = {0};
        Worker worker = {
            .graph = graph,
            .batch = batch,
            .threads = device->threads,
            .choose =
                device->simd == SIMD_SCALAR ? scalar_choices : AT_SIMD_LEVEL(device, lane_choices),
            .state = {.cluster_size = ARENA_NEW(&arena, int32_t, graph->ids), .stride = 1},
            .moves = ARENA_NEW(&arena, Move, step_length(graph)),
            .is_wanted = ARENA_NEW(&arena, bool, graph->ids),
            .gain = ARENA_NEW(&arena, int64_t, graph->components)};
        if (batch->plan)
            worker.trial = scalar_scratch(&arena, batch->plan);
        failed = arena.failed;
#pragma omp for schedule(dynamic)
        for (uint32_t index = 0; index < batch->runs.count; index++)
            if (!failed)
                run_once(&worker, index);
        arena_free(&arena);
    }
    return cpu_memory_status(device, !failed);
}

static void move_densely(const DenseGraph *graph, DenseRun run, int32_t u, int32_t row) {
    change_row(graph, run, u, run.label[u], -1);
    change_row(graph, run, u, row, 1);
    book_move(graph, run, u, row);
}

static void scalar_dense_sweep(const DenseGraph *graph, DenseRun run, int32_t draw,
                               int32_t temperature) {
    for (int32_t u = 0; u < graph->n; u++) {
        const DenseMove move = best_dense_move(graph, run, u);
        if (move.loss <
                dense_threshold(graph->draw[(draw + u) % DRAWS], temperature, graph->shift) &&
            changes_cluster(run, u, move.to))
            move_densely(graph, run, u, row_to_enter(run.counts, move.to));
    }
}

static bool run_densely(LaneDenseSweep *take_sweep, const DenseGraph *graph,
                        const DenseBatch *batch, int32_t index, int threads) {
    SCOPED(arena_free) Arena arena = {0};
    DenseCounts counts = {0};
    int64_t best_gain = INT64_MIN;
    const DenseRun run = {ARENA_NEW(&arena, int32_t, DENSE_ROWS * graph->stride),
                          ARENA_NEW(&arena, int32_t, graph->stride), &counts};
    const bool allocated = !arena.failed;
    const uint32_t salt = draw_lot(batch->seed, (uint32_t)index, -1).salt;
    int32_t *best = batch->labels + (size_t)index * graph->n;
    for (int32_t u = 0; allocated && u < graph->n; u++)
        move_densely(graph, run, u, best[u]);
    for (int32_t sweep = 0; allocated && sweep < batch->sweeps; sweep++) {
        sweep = sweep % 64 ? sweep
                           : paced_sweep(&batch->pace, sweep, batch->sweeps, index / threads,
                                         (batch->count - 1) / threads + 1);
        take_sweep(graph, run, first_draw(salt, sweep),
                   dense_temperature(batch->hottest[index], batch->coldest, sweep, batch->sweeps));
        if (sweep >= batch->sweeps / 4 && counts.gain > best_gain) {
            best_gain = counts.gain;
            memcpy(best, run.label, (size_t)graph->n * sizeof *best);
        }
    }
    batch->gain[index] = best_gain;
    return allocated;
}

Status cpu_anneal_densely(Device *device, const DenseGraph *graph, const DenseBatch *batch) {
    LaneDenseSweep *take_sweep =
        device->simd == SIMD_SCALAR ? scalar_dense_sweep : AT_SIMD_LEVEL(device, lane_dense_sweep);
    bool allocated = true;
#pragma omp parallel for num_threads(device->threads) schedule(dynamic) reduction(&& : allocated)
    for (int32_t index = 0; index < batch->count; index++)
        allocated = allocated && run_densely(take_sweep, graph, batch, index, device->threads);
    return cpu_memory_status(device, allocated);
}
