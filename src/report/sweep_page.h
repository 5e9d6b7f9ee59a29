/* The plot and the report of a sweep. */
#pragma once

#include "base/json.h"
#include "io/stored/sweep_file.h"

typedef struct {
    const char *rule_name;
    const char *figure_names; /* separated by commas; the first is plotted */
    const SweepFile *file;
    const Axis *axes;
    int axis_count;
    bool has_alpha; /* then the first figure is a slack, and otherwise a ratio */
} SweepView;

/* Writes the files of the options "plot" and "report", where they are set. */
Status show_sweep(Context *context, const SweepView *sweep, json_t *figures);
