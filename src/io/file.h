/* Whole files in and out. The path "-" is the standard stream. */
#pragma once

#include "base/text.h"

#include <stdio.h>

typedef VECTOR(char) Bytes;

typedef struct {
    Text text;
    Bytes bytes;
    const char *encoding; /* NULL if it was UTF-8 */
} InputFile;

/* Loads a file as UTF-8, undoing gzip and any other encoding. Always call input_close(). */
Status input_open(Context *context, const char *path, InputFile *file);
void input_close(InputFile *file);
/* The last step of input_open(): turns the bytes into UTF-8 text. */
Status decode_input(InputFile *file);
/* The length of the UTF-8 character at `at`, or 0 if it is malformed. */
size_t character_length(const uint8_t *at, size_t left);
/* Undoes what a spreadsheet does to a file whose header is "# KIND 1": a title above it, quotes
 * around lines, and separators after or between words. Line numbers stay. */
void undo_spreadsheet(InputFile *file, const char *kind);
/* Whether the path, less any ".gz", has one of the extensions of a list separated by spaces. */
bool has_extension(const char *path, const char *list);

typedef struct {
    Context *context;
    FILE *stream;
    const char *path;
    char *target, *temporary;
    bool lacks_memory; /* for some of its content, which output_close() reports */
    bool is_csv;       /* by its name, so that a spreadsheet will open it whatever it holds */
} OutputFile;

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
