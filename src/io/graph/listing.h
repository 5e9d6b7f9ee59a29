/* Collects the pairs that a file lists. */
#pragma once

#include "io/graph/graph_formats.h"

void listing_free(Listing *listing);
/* Adds to the line that says how the file was read. */
PRINTF_LIKE(2) void remark(Reader *reader, const char *format, ...);
PRINTF_LIKE(2) void extend_remark(Reader *reader, const char *format, ...);
Status set_size(Reader *reader, int64_t vertices, int64_t edges);
/* The vertex of a name as it stands, of the name PREFIX:ID, and of the name in a cell. */
Status add_listed_name(Reader *reader, Span name, int32_t *vertex);
Status add_prefixed_name(Reader *reader, Span prefix, Span id, int32_t *vertex);
Status add_vertex(Reader *reader, Span cell, int32_t *vertex);
/* The name in a cell, which must not be blank. It may lie in `buffer`. */
Status read_name(Reader *reader, Span cell, char buffer[MAX_NAME_SIZE], Span *name);
/* Counts a value that is absent, which is NaN, and checks the range of any other. */
Status check_value(Reader *reader, double value);
/* The same for a number or a word for a sign. */
Status read_value(Reader *reader, Span text, double *value);
/* Notes what the title of the values says of them. */
void take_value_title(Reader *reader, Span title);
/* A file's pairs all have a value, or none has. A value of NaN leaves the pair unlisted. */
Status add_pair(Reader *reader, int32_t u, int32_t v, const double *value);
/* Reads "U V" or "U V VALUE", where the vertices are numbered from `first` and fewer than `limit`.
 */
Status read_numbered_pair(Reader *reader, Span line, int64_t first, int64_t limit, bool has_value);
/* Yields the next line that does not start with one of `comments`. */
bool next_data_line(Text *text, const char *comments, Span *line);
Status check_edge_count(const Text *text, int64_t seen, int64_t promised);
