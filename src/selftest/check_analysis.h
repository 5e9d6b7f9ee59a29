/* Compares a back end's analysis operations with plain loops. Each sets `*mismatch` to the name of
 * an operation that differs, and otherwise leaves it. */
#pragma once

#include "analysis/triangles/grid.h"
#include "backend/backend.h"
#include "model/sets.h"

Status compare_census(Context *context, Backend *backend, const Graph *graph, const SetList *z,
                      const char **mismatch);
/* The lattice, the cells, Gram matrices and eigenvalues. */
Status compare_tables(Context *context, Backend *backend, const char **mismatch);

/* The grid's cells, with two chords of each sign in an interval. On failure sets `arena->failed`.
 */
CellBatch sample_cells(const Rule *rule, const Grid *grid, Arena *arena);
