/* Text in memory, read line by line, with errors that name the file and the line. */
#pragma once

#include "base/context.h"
#include "base/number.h"

typedef struct {
    Context *context;
    const char *name;
    Span rest;
    int64_t line;
} Text;

/* Yields the next line that is not blank, trimmed. Lines end in LF, CRLF or CR. */
bool next_line(Text *text, Span *line);
/* Yields the next line as it stands, blank or not. */
bool next_raw_line(Text *text, Span *line);
/* Cuts the next blank-separated word off `line`. Double quotes group a word. */
bool next_word(Span *line, Span *word);
/* As next_word(), for fields that end at `separator` and may be empty. A space means any blanks. */
bool next_field(Span *line, char separator, Span *field);
/* As next_field(), but leaves any quotes on. cell_text() takes them off. */
bool next_cell(Span *line, char separator, Span *cell);
Span cell_text(Span cell);
/* Extends a line that was just read over the line breaks in its quoted cells, as in RFC 4180. */
void finish_record(Text *text, char separator, Span *line);
bool next_integer(Span *line, int64_t *value);
/* Reads the first line, which must be "# KIND 1". */
Status expect_header(Text *text, const char *kind);

PRINTF_LIKE(2) void set_line_error(const Text *text, const char *format, ...);
#define bad_line(text, ...) (set_line_error(text, __VA_ARGS__), CCLP_ERROR_INPUT)
/* Refuses an input that has two readings, and names the option that settles it. With a witness the
 * reader goes on, since any other graph than the certificate's will be rejected. */
#define doubt(text, ...)                                                                           \
    (set_line_error(text, __VA_ARGS__), (text)->context->has_witness ? CCLP_OK : CCLP_ERROR_INPUT)
