/* The runs of `compare` on one graph. */
#pragma once

#include "api/compare_methods.h"

/* Makes the runs that are not saved yet. One that goes wrong is marked, and is no error here. */
Status compare_on_graph(Comparison *comparison, int graph);
/* Adds the graph's finished runs to the comparison's file, if that is open and lacks them. */
Status save_runs(Comparison *comparison, int graph);
