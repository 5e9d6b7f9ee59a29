/* Files that a spreadsheet has saved. */
#pragma once

#include "io/file.h"

/* Undoes what a spreadsheet does to a file whose header is "# KIND 1": a title above it, quotes
 * around lines, and separators after or between words. Line numbers stay. */
void undo_spreadsheet(InputFile *file, const char *kind);
