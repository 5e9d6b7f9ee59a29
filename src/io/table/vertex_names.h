/* Vertex names as tables hold them. */
#pragma once

#include "io/table/rows.h"

/* The name in a cell, with quotes and the guard against formulas undone. It may lie in `buffer`. */
Status cell_name(const Text *text, Span cell, char buffer[MAX_NAME_SIZE], Span *name);
/* The vertex that a cell names. */
Status known_vertex(const Text *text, const Instance *instance, Span cell, int32_t *vertex);
/* Writes a name and then `after`. It is quoted if it holds a blank, a quote or any of `special`,
 * and with `for_spreadsheet` it is kept from being a formula. */
void output_cell_text(OutputFile *file, Span name, const char *special, bool for_spreadsheet,
                      char after);
void output_name(OutputFile *file, const Instance *instance, int32_t vertex, const char *special,
                 bool for_spreadsheet, char after);
static inline void output_vertex(OutputFile *file, const Instance *instance, int32_t vertex,
                                 char after) {
    const bool is_csv = file->is_csv;
    output_name(file, instance, vertex, is_csv ? ",;|" : "", is_csv, after);
}
