/* A file being read, and one being written. The path "-" is the standard stream. */
#pragma once

#include "base/text.h"

#include <stdio.h>

typedef VECTOR(char) Bytes;

typedef struct {
    Text text;
    Bytes bytes;
    const char *encoding; /* NULL if it was UTF-8 */
} InputFile;

typedef struct {
    Context *context;
    FILE *stream;
    const char *path;
    char *target, *temporary;
    bool lacks_memory; /* for some of its content, which output_close() reports */
    bool is_csv;       /* by its name, so that a spreadsheet will open it whatever it holds */
} OutputFile;
