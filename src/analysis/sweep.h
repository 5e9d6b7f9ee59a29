/* The axes of a sweep, and its CSV file. */
#pragma once

#include "io/file.h"
#include "model/names.h"

enum { MAX_AXES = 8, MAX_SWEEP_ROWS = 10000000 };

typedef struct {
    Span name;
    Names values;
} Axis;

/* Parses "NAME=A,B,C", where each item is a value or FROM:TO:STEP. */
Status axis_parse(Context *context, const char *range, Axis *axis);

/* A row is its settings, a fingerprint of what else it depends on, and its figures. */
typedef struct {
    Context *context;
    const char *path;
    int descriptor;
    Names keys;              /* the settings of each row, as written */
    VECTOR(double) headline; /* the first figure of each row, or NaN */
} SweepFile;

/* Creates the file, or reads its rows and drops a last one that was cut short. Refuses a file of
 * another sweep. Always call sweep_file_close(). */
Status sweep_file_open(Context *context, const char *path, const char *header, int axes,
                       const char *fingerprint, SweepFile *file);
Status sweep_file_append(SweepFile *file, const char *key, const char *rest, double headline);
void sweep_file_close(SweepFile *file);

/* Plots the headline figure against the first axis, with a line for each setting of the others. */
void draw_sweep(OutputFile *svg, const SweepFile *file, const Axis *axes, int count,
                const char *figure, size_t max_points);
