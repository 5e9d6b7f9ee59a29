/* The runs of `compare` on one graph. */
#pragma once

#include "jobs/compare_methods.h"

/* Fills in a graph's cells, whatever goes wrong. */
void compare_on_graph(const Comparison *comparison, const char *path, Outcome *cells);
