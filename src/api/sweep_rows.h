/* A sweep's rows: one analysis for each combination of the axes' values. */
#pragma once

#include "api/result.h"
#include "backend/backend.h"
#include "io/stored/sweep_file.h"
#include "model/rule.h"

#include <limits.h>

enum { ROW_FIGURES = 6, SWEEP_LINE_SIZE = PATH_MAX + 1024 };

typedef struct {
    Context *context;
    const Rule *rule;
    Backend *backend;
    Axis axes[MAX_AXES];
    int axis_count;
    Analysis analysis;
    bool has_alpha;
    int64_t rows, computed, invalid;
    char fingerprint[20];
    SweepFile file;
} Sweep;

typedef struct {
    char key[SWEEP_LINE_SIZE], grid[PATH_MAX];
    double alpha;
    Parameter parameters[MAX_AXES];
    int parameter_count;
} Setting;

typedef struct {
    double figures[ROW_FIGURES]; /* NaN where there is none */
    bool is_stopped;
    char flaw[256]; /* why the setting makes no rule, if it makes none */
} SweepRow;

/* Parses and checks the ranges. Always call free_axes(). */
Status start_axes(Sweep *sweep, const char *const *ranges, int count);
void free_axes(Sweep *sweep);
const char *figure_names(const Sweep *sweep);
void find_setting(const Sweep *sweep, int64_t row, Setting *setting);
Status compute_row(const Sweep *sweep, int64_t row, SweepRow *outcome);
