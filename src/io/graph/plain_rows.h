/* The quick reader of plain rows. */
#pragma once

#include "io/graph/graph_formats.h"

typedef struct PlainReader PlainReader;

/* Yields NULL if rows of this layout are never plain, or if the arena fails. */
PlainReader *start_plain_reader(Arena *arena, Reader *reader, const Layout *layout);
/* Stops at the first row that is not plain, and adds to `*rows`. */
Status read_plain_rows(PlainReader *plain, int64_t *rows);
