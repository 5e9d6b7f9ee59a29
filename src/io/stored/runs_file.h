/* The CSV file of a comparison's runs, which grows row by row. */
#pragma once

#include "base/hash.h"
#include "io/stored/journal.h"
#include "model/runs.h"

typedef struct {
    Journal journal;
    char setup[HASH_TEXT_SIZE]; /* a hash of the options that all rows share */
} RunsFile;

/* Adds the rows that the file has to `saved`, ordered by their `input`. Refuses a file of other
 * options. Always call journal_close(). */
Status runs_file_open(Context *context, const char *path, uint64_t setup, RunsFile *file,
                      Runs *saved);
Status runs_file_append(const RunsFile *file, const char *graph, const char *method,
                        const Run *run);
/* NULL if there is none. */
const Run *find_saved_run(const Runs *saved, uint64_t input);
