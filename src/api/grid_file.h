/* The grid that an option names. */
#pragma once

#include "analysis/triangles/grid.h"

/* `path` is NULL or "paper" for the paper's grid. Always call grid_free(). */
Status grid_load(Context *context, const char *path, Grid *grid);
