/* Tables in a caller's memory. The rules for files judge them, from their cells spelled out. */
#pragma once

#include "io/file.h"

Status check_table(Context *context, const char *name, const cclp_table *table);
/* NULL if none has this name. */
const cclp_table *find_table(const Context *context, const char *name);
/* A whole number has no point, and a missing one is empty. The text may lie in `buffer`. */
Span typed_cell(const cclp_column *column, int64_t row, char buffer[REAL_TEXT_SIZE]);
/* Gives the file its text, as CSV. With `keeps_types` that is just enough to tell the layout, and
 * the file gets the table too. */
Status spell_table(const cclp_table *table, bool keeps_types, InputFile *file);
