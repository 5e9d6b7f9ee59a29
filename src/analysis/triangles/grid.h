/* The intervals of x, and the cells that they and the slices of p make. */
#pragma once

#include "analysis/triangles/sides.h"
#include "backend/backend.h"
#include "base/text.h"

enum { MAX_INTERVALS = 100, BREAKPOINT_SIZE = 24 };

typedef struct {
    int32_t intervals;
    double x[MAX_INTERVALS + 1];
    char text[MAX_INTERVALS + 1][BREAKPOINT_SIZE]; /* exact decimals */
    Slab *slabs;                                   /* by slab_index(); some cells are empty */
    VECTOR(Cell) cells;
} Grid;

/* After either, call grid_free(). */
Status paper_grid(Context *context, Grid *grid);
Status grid_parse(Text *text, Grid *grid);
void grid_free(Grid *grid);

static inline size_t slab_index(const Grid *grid, int32_t low, int32_t middle, int32_t high) {
    return ((size_t)low * grid->intervals + middle) * grid->intervals + high;
}

/* A pair at a breakpoint goes to the side whose formulas it follows, and else to the left. */
int32_t find_interval(const Grid *grid, const Band *band, double x);
