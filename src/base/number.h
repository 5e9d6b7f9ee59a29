/* Pieces of text, and strict parsing of numbers that ignores the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *text;
    size_t length;
} Span;

/* Arguments for "%.*s", cut to a length that suits a message. */
#define SPAN_FORMAT(span) (int)((span).length < 60 ? (span).length : 60), (span).text

Span span_of(const char *text);
Span span_trim(Span span);
static inline Span span_after(Span span, size_t count) {
    return (Span){span.text + count, span.length - count};
}
static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
/* Compares without regard to ASCII letter case. */
bool span_is(Span span, const char *word);
/* The same for its start, and against any of the words of a list separated by spaces. */
bool span_starts(Span span, const char *prefix);
bool span_is_among(Span span, const char *list);
bool span_has(Span span, const char *any_of);
bool spans_equal(Span a, Span b);

bool parse_integer(Span span, int64_t *value);
/* Accepts finite decimal numbers only. */
bool parse_real(Span span, double *value);

enum { REAL_TEXT_SIZE = 32 };
/* The shortest text of 15 to 17 digits that reads back as `value`. Returns `text`. */
const char *format_real(double value, char text[REAL_TEXT_SIZE]);
