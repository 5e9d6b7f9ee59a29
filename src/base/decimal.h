/* Exact values of doubles, read as decimals, and the way back.
 *
 * A double stands for the decimal that format_real() prints. That is the text it was read from, if
 * the text had up to 15 significant digits or was itself printed that way. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

/* digits * 10^exponent, with no zero at the end of the digits. */
typedef struct {
    int64_t digits;
    int exponent;
} Decimal;

Decimal decimal_of(double value);
void set_decimal(mpq_t exact, double value);
/* Makes `exact` its numerator times 10^exponent. */
void apply_exponent(mpq_t exact, long exponent);

/* The largest decimal of 15 digits that is not above `exact`, which must not be negative. Printing
 * it with 15 digits changes nothing. */
double round_down(mpq_srcptr exact);
/* The same for any sign. Below 0 it may be a last digit lower than need be. */
double signed_round_down(mpq_srcptr exact);
double nearest_double(mpq_srcptr exact);

/* Reads a decimal, with any exponent up to 400, or a fraction of whole numbers. */
bool parse_exact(const char *text, mpq_t exact);
/* Writes a number that is not negative: as a decimal if it has one, and else as a fraction. */
void print_exact(FILE *stream, mpq_srcptr exact);
