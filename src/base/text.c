#include "base/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

bool next_raw_line(Text *text, Span *line) {
    const Span rest = text->rest;
    size_t end = 0;
    while (end < rest.length && rest.text[end] != '\n' && rest.text[end] != '\r')
        end++;
    if (!rest.length)
        return false;
    const bool crlf = end + 1 < rest.length && rest.text[end] == '\r' && rest.text[end + 1] == '\n';
    text->rest = span_after(rest, MIN(end + 1 + crlf, rest.length));
    text->line++;
    *line = (Span){rest.text, end};
    return true;
}

bool next_line(Text *text, Span *line) {
    while (next_raw_line(text, line))
        if ((*line = span_trim(*line)).length)
            return true;
    return false;
}

/* The position of the quote that closes the one at the start, or 0. */
static size_t closing_quote(Span span) {
    for (size_t at = 1; span.text[0] == '"' && at < span.length; at++)
        if (span.text[at] == '"' && (++at == span.length || span.text[at] != '"'))
            return at - 1;
    return 0;
}

bool next_cell(Span *line, char separator, Span *cell) {
    while (line->length && is_blank(line->text[0]) && (separator != '\t' || line->text[0] == ' '))
        *line = span_after(*line, 1);
    if (!line->length)
        return false;
    size_t end = closing_quote(*line);
    while (end < line->length &&
           !(separator == ' ' ? is_blank(line->text[end]) : line->text[end] == separator))
        end++;
    *cell = span_trim((Span){line->text, end});
    *line = span_after(*line, MIN(end + 1, line->length));
    return true;
}

static bool ends_cell(Span rest, char separator) {
    while (rest.length && is_blank(rest.text[0]) && rest.text[0] != separator)
        rest = span_after(rest, 1);
    return !rest.length || rest.text[0] == separator || rest.text[0] == '\n' ||
           rest.text[0] == '\r';
}

void finish_record(Text *text, char separator, Span *line) {
    if (!memchr(line->text, '"', line->length))
        return;
    const char *file_end = text->rest.text + text->rest.length;
    Span rest = *line;
    for (Span cell; next_cell(&rest, separator, &cell);) {
        if (!span_starts(cell, "\"") || closing_quote(cell))
            continue;
        const Span ahead = {cell.text, (size_t)(file_end - cell.text)};
        const size_t close = closing_quote(ahead);
        if (!close || !ends_cell(span_after(ahead, close + 1), separator))
            return;
        for (Span more; text->rest.text <= cell.text + close && next_raw_line(text, &more);)
            line->length = (size_t)(more.text + more.length - line->text);
        rest = span_after(*line, (size_t)(cell.text + close + 1 - line->text));
    }
}

Span cell_text(Span cell) {
    return cell.length > 1 && closing_quote(cell) == cell.length - 1
               ? (Span){cell.text + 1, cell.length - 2}
               : cell;
}

bool next_field(Span *line, char separator, Span *field) {
    if (!next_cell(line, separator, field))
        return false;
    *field = cell_text(*field);
    return true;
}

bool next_integer(Span *line, int64_t *value) {
    Span word;
    return next_word(line, &word) && parse_integer(word, value);
}

bool next_word(Span *line, Span *word) {
    return next_field(line, ' ', word);
}

Status expect_header(Text *text, const char *kind) {
    Span line, word;
    if (!next_line(text, &line) || !next_word(&line, &word) || !span_is(word, "#") ||
        !next_word(&line, &word) || !span_is(word, kind) || !next_word(&line, &word))
        return bad_line(text, "the first line must be '# %s 1'", kind);
    if (!span_is(word, "1"))
        return bad_line(text, "format version %.*s is unknown; this release reads version 1",
                        SPAN_FORMAT(word));
    return CCLP_OK;
}

void set_line_error(const Text *text, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    set_error(text->context, "%s:%" PRId64 ": %s", text->name, MAX(text->line, 1), cause);
}
