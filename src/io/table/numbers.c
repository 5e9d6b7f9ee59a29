/* Numbers as spreadsheets write them. */
#include "io/table/numbers.h"

#include <math.h>
#include <string.h>

enum { NUMBER_SIZE = 128 };

/* Whether `mark` can be grouping thousands, as in 1,234 or -12,345,678.9. */
static bool groups_thousands(const char *number, char mark) {
    number += *number == '-' || *number == '+';
    const size_t lead = strspn(number, "0123456789");
    if (lead < 1 || lead > 3 || *number == '0' || number[lead] != mark)
        return false;
    for (number += lead; *number == mark; number += 4)
        if (strspn(number + 1, "0123456789") != 3)
            return false;
    return !strchr(number, mark);
}

/* The mark that a number with a comma or a point uses for its decimals. */
static char decimal_mark(Decimals *decimals, int64_t line, const char *number) {
    if (decimals->mark != DECIMAL_AUTO)
        return decimals->mark == DECIMAL_COMMA ? ',' : '.';
    const char *comma = strrchr(number, ','), *point = strrchr(number, '.');
    if (!comma || (point && point > comma) || comma != strchr(number, ',')) {
        if (point && !decimals->point_line)
            decimals->point_line = line;
        return '.';
    }
    if (!groups_thousands(number, ','))
        decimals->has_comma = true;
    else if (!decimals->open_line)
        decimals->open_line = line;
    return ',';
}

bool parse_number(Decimals *decimals, int64_t line, Span text, double *value) {
    if (decimals->mark != DECIMAL_COMMA && parse_real(text, value)) {
        if (!decimals->point_line && text.length > 2 && span_has(text, "."))
            decimals->point_line = line;
        return true;
    }
    const bool negated = span_starts(text, "\xE2\x88\x92"); /* the typographer's minus */
    text = span_after(text, negated ? 3 : 0);
    const bool has_sign = span_starts(text, "-") || span_starts(text, "+");
    if (span_is_among(span_after(text, has_sign), "inf infinity")) {
        *value = negated || span_starts(text, "-") ? -INFINITY : INFINITY;
        return true;
    }
    char number[NUMBER_SIZE];
    if (!text.length || text.length >= sizeof number)
        return false;
    memcpy(number, text.text, text.length);
    number[text.length] = '\0';
    const char mark = decimal_mark(decimals, line, number), other = mark == ',' ? '.' : ',';
    if (strchr(number, other) && !groups_thousands(number, other))
        return false;
    size_t kept = 0;
    for (size_t at = 0; at < text.length; at++)
        if (number[at] != other)
            number[kept++] = (char)(number[at] == mark ? '.' : number[at]);
    if (!parse_real((Span){number, kept}, value))
        return false;
    if (negated)
        *value = -*value;
    return true;
}

Status check_decimals(Text text, const Decimals *decimals) {
    text.line = decimals->has_comma ? decimals->point_line : decimals->open_line;
    if (!text.line)
        return CCLP_OK;
    return doubt(&text, "%s; say which with --decimal point or --decimal comma",
                 decimals->has_comma ? "a number with a point, among others with a decimal comma"
                                     : "the comma in a number may mark decimals or thousands");
}

double sign_of_word(Span text) {
    return span_is_among(text, PLUS_WORDS) ? 1 : span_is_among(text, MINUS_WORDS) ? -1 : NAN;
}

bool is_numeric(Span text) {
    return parse_number(&(Decimals){0}, 1, text, &(double){0});
}

bool is_date(Span text) {
    return text.length >= 10 && is_digit(text.text[0]) && text.text[4] == '-' &&
           text.text[7] == '-';
}

bool is_absent(Span text) {
    return !text.length || span_is_among(text, "NA NaN N/A #N/A <NA> null none \\N ?");
}
