/* Collects the pairs that a file lists. */
#pragma once

#include "io/graph/graph_formats.h"

void listing_free(Listing *listing);
/* Adds to the line that says how the file was read. */
PRINTF_LIKE(2) void remark(Reader *reader, const char *format, ...);
PRINTF_LIKE(2) void extend_remark(Reader *reader, const char *format, ...);
/* Says, on a line of its own, that another reading is possible. */
PRINTF_LIKE(2) void warn(Reader *reader, const char *format, ...);
Status set_size(Reader *reader, int64_t vertices, int64_t edges);
/* The vertex of a name as it stands, and of one in a cell. Under the option "two-tables", a side of
 * 0 or 1 puts "left:" or "right:" before it. */
Status add_listed_name(Reader *reader, Span name, int32_t *vertex);
Status add_vertex_of_side(Reader *reader, int side, Span cell, int32_t *vertex);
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
