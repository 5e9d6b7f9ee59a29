/* Writes a file whole or not at all. */
#pragma once

#include "io/file.h"

#define BINARY_TABLES "parquet feather arrow xlsx"

/* The separator that the file's name calls for, or else the usual one. */
static inline char output_separator(const OutputFile *file, char usual) {
    return (char)(file->is_csv ? ',' : file->is_tsv ? '\t' : usual);
}

/* Writes beside `path`, so that a file is replaced whole or not at all. */
Status output_open(Context *context, const char *path, OutputFile *file);
/* These leave errors for output_close() to report. */
PRINTF_LIKE(2) void output_print(OutputFile *file, const char *format, ...);
void output_span(OutputFile *file, Span span);
/* Quick forms for long files, of numbers that are not negative. The latter has six decimals. */
void output_integer(OutputFile *file, int64_t value, bool then_space);
void output_fixed(OutputFile *file, double value);
/* A comma and a number, or for NaN the comma alone. */
void output_cell(OutputFile *file, double value);
/* The same with every digit. */
void output_exact_cell(OutputFile *file, double value);
/* A CSV field that stays text: see could_be_formula(). */
void output_csv_text(OutputFile *file, Span text);
/* In double quotes, with any inside doubled, and after an apostrophe if `guard`. */
void output_quoted(OutputFile *file, Span text, bool guard);
/* Whether a spreadsheet might run it, also behind apostrophes. Such text is written after one more.
 */
bool could_be_formula(Span text);
Status output_close(OutputFile *file);
/* Leaves any old file as it was. Accepts a file that is zeroed, closed or failed to open. */
void output_discard(OutputFile *file);
