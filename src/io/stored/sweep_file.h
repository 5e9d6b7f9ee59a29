/* The CSV file of a sweep, which grows row by row. */
#pragma once

#include "io/file.h"
#include "io/stored/journal.h"
#include "io/stored/sweep_axis.h"
#include "model/names.h"

/* A row is its settings, a fingerprint of what else it depends on, and its figures. */
typedef struct {
    Journal journal;
    Names keys;              /* the settings of each row, as written */
    VECTOR(double) headline; /* the first figure of each row, or NaN */
} SweepFile;

/* Creates the file, or reads its rows and drops a last one that was cut short. Refuses a file of
 * another sweep. Always call sweep_file_close(). */
Status sweep_file_open(Context *context, const char *path, const char *header, int axes,
                       const char *fingerprint, SweepFile *file);
Status sweep_file_append(SweepFile *file, const char *key, const char *rest, double headline);
void sweep_file_close(SweepFile *file);
