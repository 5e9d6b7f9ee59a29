/* Collects the pairs that a file lists. */
#pragma once

#include "io/graph/graph_formats.h"

void listing_free(Listing *listing);
/* Adds to the line that says how the file was read. */
PRINTF_LIKE(2) void remark(Reader *reader, const char *format, ...);
/* Says, on a line of its own, that another reading is possible. */
PRINTF_LIKE(2) void warn(Reader *reader, const char *format, ...);
/* Remarks on names that differ only in letter case or in the spelling of a number. */
Status remark_on_lookalikes(Reader *reader);
Status set_size(Reader *reader, int64_t vertices, int64_t edges);
Status add_vertex(Reader *reader, Span cell, int32_t *vertex);
/* Reads a number or a word for a sign. An absent value is counted, and yields NaN. */
Status read_value(Reader *reader, Span text, double *value);
/* A file's pairs all have a value, or none has. A value of NaN leaves the pair unlisted. */
Status add_pair(Reader *reader, int32_t u, int32_t v, const double *value);
/* Reads "U V" or "U V VALUE", where the vertices are numbered from `first` and fewer than `limit`.
 */
Status read_numbered_pair(Reader *reader, Span line, int64_t first, int64_t limit, bool has_value);
/* Yields the next line that does not start with one of `comments`. */
bool next_data_line(Text *text, const char *comments, Span *line);
Status check_edge_count(const Text *text, int64_t seen, int64_t promised);
