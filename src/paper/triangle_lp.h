/* The LP with triangle inequalities. */
#pragma once

#include "paper/baseline.h"

/* Free `pairs` afterwards. */
Status solve_triangle_lp(Context *context, const Graph *graph, Relaxation *relaxation);
