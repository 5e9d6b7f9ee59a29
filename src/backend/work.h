/* How much of each operation a GPU could take over. These are estimates from counts of steps: none
 * has been timed on a GPU. */
#pragma once

#include "backend/seam.h"

typedef struct {
    double steps; /* about nanoseconds on one core; 0 if it has too few threads for a GPU */
    bool needs_libraries;
} Workload;

static inline Workload workload(double steps, bool needs_libraries) {
    const Workload work = {steps, needs_libraries};
    return work;
}

enum { LEAST_GPU_THREADS = 4096, WARP_THREADS = 32 };

static inline int64_t trial_steps(const TrialPlan *plan) {
    return 1 + 16 * (int64_t)plan->n + plan->entries + plan->arcs + plan->edges;
}

static inline int64_t anneal_steps(const AnnealGraph *graph, int32_t sweeps) {
    return (graph->arc_count + 20 * (int64_t)graph->n) * sweeps;
}

static inline Workload work_of_run_trials(const TrialPlan *plan, const TrialBatch *batch) {
    return workload((double)trial_steps(plan) * batch->count / 8, false);
}

static inline Workload work_of_anneal(const AnnealGraph *graph, const AnnealBatch *batch) {
    const bool is_wide = (int64_t)step_length(graph) * batch->runs.count >= LEAST_GPU_THREADS;
    return workload(
        is_wide * (double)anneal_steps(graph, batch->cooling.sweeps) * batch->runs.count, false);
}

static inline Workload work_of_anneal_densely(const DenseGraph *graph, const DenseBatch *batch) {
    return workload((batch->count * WARP_THREADS >= LEAST_GPU_THREADS) * 8.0 * graph->n *
                        batch->sweeps * batch->count,
                    false);
}

static inline Workload work_of_tabulate_lattice(const Lattice *lattice) {
    return workload((double)lattice->points * lattice->points * lattice->points, false);
}

static inline Workload work_of_bound_cells(const CellBatch *batch) {
    const double chords = (double)batch->chord_start[batch->intervals] / batch->intervals;
    return workload(50 * chords * chords * chords * batch->cells, false);
}

static inline Workload work_of_take_census(const Census *census) {
    const double arcs = (double)(census->end_arc - census->first_arc),
                 mean_degree = (double)census->arcs / census->n;
    return workload(10 * arcs * (mean_degree + census->longest / 64.0), false);
}

static inline Workload work_of_form_grams(const MatrixBatch *batch) {
    return workload(0.1 * batch->count * batch->order * batch->order * batch->rows, true);
}

static inline Workload work_of_least_eigenvalues(const MatrixBatch *batch) {
    return workload(0.3 * batch->count * batch->order * batch->order * batch->order, true);
}
