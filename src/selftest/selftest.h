/* `devices --check` and `devices --bench`. */
#pragma once

#include "analysis/triangles/grid.h"
#include "backend/backend.h"
#include "base/json.h"
#include "base/random.h"
#include "model/sets.h"
#include "round/plan.h"

/* Compares a back end with the scalar reference, on instances made to reach every kernel path.
 * `mismatch` receives the name of the first operation that differs, or NULL. */
Status check_backend(Context *context, Backend *backend, uint32_t trials, const char **mismatch);

/* Compares a back end's analysis operations with plain loops. Each sets `*mismatch` to the name of
 * an operation that differs, and otherwise leaves it. */
Status compare_census(Context *context, Backend *backend, const Graph *graph, const SetList *z,
                      const char **mismatch);
/* The lattice, the cells, Gram matrices and eigenvalues. */
Status compare_tables(Context *context, Backend *backend, const char **mismatch);

/* The grid's cells, with two chords of each sign in an interval. On failure sets `arena->failed`.
 */
CellBatch sample_cells(const Rule *rule, const Grid *grid, Arena *arena);

/* Compares a back end's step on a factor with a plain one in double precision.
 * Sets `*mismatch` if they differ, and otherwise leaves it. */
Status compare_factor_steps(Context *context, Backend *backend, const char **mismatch);

/* Random targets, of which some are not held, and a small factor. On failure sets `arena->failed`.
 */
FactorStep sample_factor(uint64_t seed, int32_t order, int32_t rank, Arena *arena);

/* Compares annealing on a back end with the scalar reference.
 * Polished trials of the plan's rule. These clear `*same` if there is a difference. */
Status compare_polish(Context *context, Backend *backend, const Plan *plan, uint32_t count,
                      bool *same);
/* Runs from given labels, in the sparse form and the dense one. */
Status compare_annealing(Context *context, Backend *backend, const Graph *graph, uint32_t count,
                         bool *same);

/* Times every operation of the back end, with its copies, on work that could fill a GPU.
 * Makes a row for each operation. `gpu` may be NULL. */
Status time_operations(Context *context, Backend *cpu, Backend *gpu, json_t **rows);

/* A random graph and z, whose sets stay within blocks of vertices. */
typedef struct {
    int32_t n, block, sets, largest_set, merged;
    bool is_nearly_complete;
} Shape;
/* False if out of memory. */
bool random_instance(Random *random, Shape shape, Graph *graph, SetList *z, Arena *arena);
