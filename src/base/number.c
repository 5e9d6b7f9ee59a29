#include "base/number.h"

#include <langinfo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

Span span_of(const char *text) {
    return (Span){text, strlen(text)};
}

Span span_trim(Span span) {
    while (span.length && (*span.text == ' ' || *span.text == '\t'))
        span = (Span){span.text + 1, span.length - 1};
    while (span.length && (span.text[span.length - 1] == ' ' || span.text[span.length - 1] == '\t'))
        span.length--;
    return span;
}

bool span_is(Span span, const char *word) {
    return span.length == strlen(word) && strncasecmp(span.text, word, span.length) == 0;
}

bool parse_integer(Span span, int64_t *value) {
    const bool negative = span.length && span.text[0] == '-';
    size_t at = negative || (span.length && span.text[0] == '+');
    if (at == span.length)
        return false;
    int64_t magnitude = 0;
    for (; at < span.length; at++) {
        const int digit = span.text[at] - '0';
        if (digit < 0 || digit > 9 || __builtin_mul_overflow(magnitude, 10, &magnitude) ||
            __builtin_add_overflow(magnitude, digit, &magnitude))
            return false;
    }
    *value = negative ? -magnitude : magnitude;
    return true;
}

/* The C library's conversions follow the host program's locale. */
static void replace_character(char *text, char old, char new) {
    char *found = strchr(text, old);
    if (found)
        *found = new;
}

/* Up to 15 digits and their power of ten are exact, so that one division rounds correctly. */
static bool parse_short_decimal(Span span, double *value) {
    const bool negative = span.length && span.text[0] == '-';
    int64_t digits = 0, scale = 0;
    if (span.length > 15 || span.length == negative || !is_digit(span.text[negative]))
        return false;
    for (size_t at = negative; at < span.length; at++) {
        const bool is_point = span.text[at] == '.' && !scale;
        if (!is_point && !is_digit(span.text[at]))
            return false;
        if (!is_point)
            digits = 10 * digits + (span.text[at] - '0');
        scale = is_point ? 1 : 10 * scale;
    }
    *value = (double)(negative ? -digits : digits) / (double)(scale ? scale : 1);
    return true;
}

bool parse_real(Span span, double *value) {
    if (parse_short_decimal(span, value))
        return true;
    char text[128];
    if (span.length == 0 || span.length >= sizeof text)
        return false;
    memcpy(text, span.text, span.length);
    text[span.length] = '\0';
    if (strspn(text, "0123456789+-.eE") != span.length)
        return false;
    replace_character(text, '.', *nl_langinfo(RADIXCHAR));
    char *end = NULL;
    *value = strtod(text, &end);
    return *end == '\0' && isfinite(*value);
}

const char *format_real(double value, char text[REAL_TEXT_SIZE]) {
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, REAL_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    replace_character(text, *nl_langinfo(RADIXCHAR), '.');
    return text;
}

bool spans_equal(Span a, Span b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

bool span_starts(Span span, const char *prefix) {
    return span.length >= strlen(prefix) && span_is((Span){span.text, strlen(prefix)}, prefix);
}

bool span_is_among(Span span, const char *list) {
    for (size_t length = 0; *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if (length == span.length && strncasecmp(span.text, list, length) == 0)
            return true;
    }
    return false;
}

bool span_has(Span span, const char *any_of) {
    for (; span.length && *any_of; any_of++)
        if (memchr(span.text, *any_of, span.length))
            return true;
    return false;
}
