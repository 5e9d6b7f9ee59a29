/* The plot of a sweep. */
#pragma once

#include "io/stored/sweep_file.h"

/* Plots the headline figure against the first axis, with a line for each setting of the others. */
void draw_sweep(OutputFile *svg, const SweepFile *file, const Axis *axes, int count,
                const char *figure, size_t max_points);
