/* The intervals of x, and the cells that they and the slices of p make. */
#pragma once

#include "analysis/sides.h"
#include "backend/backend.h"
#include "io/file.h"

enum { MAX_INTERVALS = 100, BREAKPOINT_SIZE = 24 };

typedef struct {
    int32_t intervals;
    double x[MAX_INTERVALS + 1];
    char text[MAX_INTERVALS + 1][BREAKPOINT_SIZE]; /* exact decimals */
    Slab *slabs;                                   /* by slab_index(); some cells are empty */
    VECTOR(Cell) cells;
} Grid;

/* `path` is NULL or "paper" for the paper's grid. Always call grid_free(). */
Status grid_load(Context *context, const char *path, Grid *grid);
Status grid_parse(Text *text, Grid *grid);
void grid_free(Grid *grid);

static inline size_t slab_index(const Grid *grid, int32_t low, int32_t middle, int32_t high) {
    return ((size_t)low * grid->intervals + middle) * grid->intervals + high;
}

/* A pair at a breakpoint goes to the side whose formulas it follows, and else to the left. */
int32_t find_interval(const Grid *grid, const Band *band, double x);

#define CELL_COLUMNS "cell,from1,to1,from2,to2,from3,to3,p_from,p_to"
void output_cell_bounds(OutputFile *file, const Grid *grid, int32_t index);

typedef struct {
    double *of_cell, of_pair[MAX_INTERVALS];
    bool rigorous; /* false if the rule is no polynomial, and was interpolated */
} Minima;

/* Lower bounds on slack, up to floating-point rounding. `minima->of_cell` has room for each cell.
 */
Status bound_slack(Context *context, Backend *backend, const Rule *rule, const Grid *grid,
                   double alpha, Minima *minima);
