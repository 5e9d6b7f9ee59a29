/* A file being read, and one being written. The path "-" is the standard stream. */
#pragma once

#include "base/text.h"

#include <stdio.h>

typedef VECTOR(char) Bytes;

typedef struct {
    Text text;
    Bytes bytes;
    const cclp_table
        *table;      /* if the text only stands for its first rows and a sample; else NULL */
    bool has_titles; /* it is a table in memory whose first row is known to be those */
} InputFile;

typedef struct {
    Context *context;
    FILE *stream;
    const char *path;
    char *target, *temporary;
    bool lacks_memory; /* for some of its content, which output_close() reports */
    /* By its name. A spreadsheet will open a CSV file whatever it holds, and the context's callback
     * makes a binary table of one. */
    bool is_csv, is_tsv, is_binary;
} OutputFile;
