#include "base/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static Span span_after(Span span, size_t count) {
    return (Span){span.text + count, span.length - count};
}

bool next_line(Text *text, Span *line) {
    while (text->rest.length) {
        const Span rest = text->rest;
        size_t end = 0;
        while (end < rest.length && rest.text[end] != '\n' && rest.text[end] != '\r')
            end++;
        const bool crlf =
            end + 1 < rest.length && rest.text[end] == '\r' && rest.text[end + 1] == '\n';
        text->rest = span_after(rest, MIN(end + 1 + crlf, rest.length));
        text->line++;
        *line = span_trim((Span){rest.text, end});
        if (line->length)
            return true;
    }
    return false;
}

bool next_field(Span *line, char separator, Span *field) {
    while (line->length && is_blank(line->text[0]) && (separator != '\t' || line->text[0] == ' '))
        *line = span_after(*line, 1);
    if (!line->length)
        return false;
    const char *quote = line->text[0] == '"' ? memchr(line->text + 1, '"', line->length - 1) : NULL;
    size_t end = quote ? (size_t)(quote - line->text) : 0;
    while (end < line->length &&
           !(separator == ' ' ? is_blank(line->text[end]) : line->text[end] == separator))
        end++;
    *field = (Span){line->text, end};
    if (separator != ' ')
        *field = span_trim(*field);
    if (quote && field->text[field->length - 1] == '"')
        *field = (Span){field->text + 1, field->length - 2};
    *line = span_after(*line, MIN(end + 1, line->length));
    return true;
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
