/* What each operation costs on the CPU and on a GPU. The GPU's figures are counts of its compiled
 * instructions, which docs/backends.md lists. None has been timed on a GPU. */
#pragma once

#include "backend/interface.h"

typedef enum { NO_LIBRARY, BLAS_LIBRARY, SOLVER_LIBRARY, LIBRARIES } GpuLibrary;

typedef struct {
    double nanoseconds;  /* on one core */
    double pieces;       /* the most cores that can share that */
    double instructions; /* of all warps together */
    double chain;        /* the instructions that must run one after another */
    double launches;
    GpuLibrary library; /* that would do the work; it has no counts */
} Workload;

static inline Workload workload(double nanoseconds, double pieces, double instructions,
                                double chain, double launches) {
    const Workload work = {nanoseconds, pieces, instructions, chain, launches, NO_LIBRARY};
    return work;
}

static inline int64_t trial_steps(const TrialPlan *plan) {
    return 1 + 16 * (int64_t)plan->n + plan->entries + plan->arcs + plan->edges -
           plan->sliced.saved_steps - plan->bitsets.saved_steps;
}

static inline int64_t anneal_steps(const AnnealGraph *graph, int32_t sweeps) {
    return (graph->arc_count + 20 * (int64_t)graph->n) * sweeps;
}

static inline Workload work_of_run_trials(const TrialPlan *plan, const TrialBatch *batch) {
    const double steps = (double)trial_steps(plan) * batch->count;
    return workload(steps / 8, batch->count, 1.25 * steps,
                    12000 + 4 * (double)plan->sliced.longest_tile, 2);
}

static inline Workload work_of_anneal(const AnnealGraph *graph, const AnnealBatch *batch) {
    const double steps = (double)anneal_steps(graph, batch->cooling.sweeps) * batch->runs.count,
                 in_turn = (double)batch->cooling.sweeps * STEPS_PER_SWEEP;
    return workload(2 * steps, batch->runs.count, 1.2 * steps, 4000 * in_turn, 3 * in_turn);
}

static inline Workload work_of_anneal_densely(const DenseGraph *graph, const DenseBatch *batch) {
    const double visits = (double)graph->n * batch->sweeps;
    return workload((8 + graph->n / 40.0) * visits * batch->count, batch->count,
                    (60 + graph->n / 6.0) * visits * batch->count, 70 * visits, 1 + visits / 50000);
}

static inline Workload work_of_tabulate_lattice(const Lattice *lattice) {
    const double points = lattice->points, triples = points * points * points;
    return workload(0.2 * triples, points, 0.6 * triples, 0.4 * points * points, 1);
}

static inline Workload work_of_bound_cells(const CellBatch *batch) {
    const double chords = (double)batch->chord_start[batch->intervals] / batch->intervals,
                 boxes = chords * chords * chords;
    return workload(50 * boxes * batch->cells, batch->cells, 300 * boxes * batch->cells,
                    300 * boxes, 1);
}

static inline Workload work_of_take_census(const Census *census) {
    const double arcs = (double)(census->end_arc - census->first_arc),
                 wedges = arcs * ((double)census->arcs / census->n + census->longest / 64.0);
    return workload(10 * wedges, arcs, 14 * wedges, 20000, 1);
}

static inline Workload library_workload(double nanoseconds, GpuLibrary library) {
    const Workload work = {nanoseconds, 1, 0, 0, 0, library};
    return work;
}

static inline Workload work_of_step_on_factor(const FactorStep *step) {
    return library_workload(0.05 * 2 * LINE_SEARCHES * step->order * step->order * step->rank,
                            BLAS_LIBRARY);
}

static inline Workload work_of_form_grams(const MatrixBatch *batch) {
    return library_workload(0.1 * batch->count * batch->order * batch->order * batch->rows,
                            BLAS_LIBRARY);
}

static inline Workload work_of_least_eigenvalues(const MatrixBatch *batch) {
    return library_workload(0.3 * batch->count * batch->order * batch->order * batch->order,
                            SOLVER_LIBRARY);
}
