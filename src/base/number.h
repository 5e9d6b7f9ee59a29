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
/* Compares without regard to ASCII letter case. */
bool span_is(Span span, const char *word);
bool spans_equal(Span a, Span b);

bool parse_integer(Span span, int64_t *value);
/* Accepts finite decimal numbers only. */
bool parse_real(Span span, double *value);

enum { REAL_TEXT_SIZE = 32 };
/* The shortest text of 15 to 17 digits that reads back as `value`. Returns `text`. */
const char *format_real(double value, char text[REAL_TEXT_SIZE]);
