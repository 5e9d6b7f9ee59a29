#include "base/decimal.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAFE_DIGITS = 15,
    ALL_DIGITS = 17,
    MAX_EXPONENT = 400,
    MAX_TEXT = 4000,
    LAST_POWER_OF_FIVE = 27
};
__extension__ typedef unsigned __int128 Wide;

/* The size is mantissa * 2^shift. Times 10^places, it is mantissa * 5^places / 2^-(shift + places),
 * which fits in 128 bits. The nearest whole number reads back as the same double if it is within
 * half a step of the mantissa. False for the sizes that this cannot handle. */
static bool find_digits_quickly(double size, Decimal *decimal) {
    int shift = 0;
    const uint64_t mantissa = (uint64_t)ldexp(frexp(size, &shift), 53);
    shift -= 53;
    if (size < 1e-9 || size >= 1e14)
        return false;
    /* The logarithm may be off by one, so this starts a digit short. */
    int places = SAFE_DIGITS - 2 - (int)floor(log10(size));
    uint64_t five = 1;
    for (int i = 0; i < places; i++)
        five *= 5;
    for (; places >= 0 && places <= LAST_POWER_OF_FIVE; places++, five *= 5) {
        const int down = -(shift + places);
        const Wide scaled = (Wide)mantissa * five, half = (Wide)1 << (down - 1),
                   whole = (scaled + half) >> down, back = whole << down;
        const Wide error = back > scaled ? back - scaled : scaled - back;
        /* A tie is left to the library, as is a power of two, below which the steps are shorter. */
        if (error == half || (error && mantissa == (uint64_t)1 << 52))
            return false;
        if (2 * error < five) {
            *decimal = (Decimal){(int64_t)whole, -places};
            return true;
        }
    }
    return false;
}

static Decimal find_digits_by_printing(double size) {
    char text[REAL_TEXT_SIZE];
    int digits = SAFE_DIGITS;
    while (snprintf(text, sizeof text, "%.*e", digits - 1, size) > 0 && digits < ALL_DIGITS &&
           strtod(text, NULL) != size)
        digits++;
    Decimal decimal = {0};
    const char *at = text;
    for (; *at != 'e'; at++)
        if (is_digit(*at))
            decimal.digits = 10 * decimal.digits + (*at - '0');
    decimal.exponent = (int)strtol(at + 1, NULL, 10) - (digits - 1);
    return decimal;
}

Decimal decimal_of(double value) {
    Decimal decimal = {0};
    if (value == 0)
        return decimal;
    if (!find_digits_quickly(fabs(value), &decimal))
        decimal = find_digits_by_printing(fabs(value));
    for (; decimal.digits % 10 == 0; decimal.exponent++)
        decimal.digits /= 10;
    decimal.digits *= value < 0 ? -1 : 1;
    return decimal;
}

void apply_exponent(mpq_t exact, long exponent) {
    mpz_ui_pow_ui(mpq_denref(exact), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(exact), mpq_numref(exact), mpq_denref(exact));
        mpz_set_ui(mpq_denref(exact), 1);
    }
    mpq_canonicalize(exact);
}

void set_decimal(mpq_t exact, double value) {
    const Decimal decimal = decimal_of(value);
    mpz_set_si(mpq_numref(exact), decimal.digits);
    apply_exponent(exact, decimal.exponent);
}

/* The double nearest to the first `count` digits. */
static double truncated(mpq_srcptr exact, int count) {
    if (mpq_sgn(exact) == 0)
        return 0;
    /* The lengths may each be one too large, so this takes more digits and then drops some. */
    long exponent = (long)mpz_sizeinbase(mpq_numref(exact), 10) -
                    (long)mpz_sizeinbase(mpq_denref(exact), 10) - count - 2;
    mpq_t scaled;
    mpq_init(scaled);
    mpz_set_ui(mpq_numref(scaled), 1);
    apply_exponent(scaled, -exponent);
    mpq_mul(scaled, scaled, exact);
    mpz_tdiv_q(mpq_numref(scaled), mpq_numref(scaled), mpq_denref(scaled));
    char text[96];
    const int length = gmp_snprintf(text, sizeof text, "%Zd", mpq_numref(scaled)),
              kept = count + (mpq_sgn(exact) < 0);
    mpq_clear(scaled);
    exponent += length - kept;
    (void)snprintf(text + kept, sizeof text - (size_t)kept, "e%ld", exponent);
    return strtod(text, NULL);
}

double round_down(mpq_srcptr exact) {
    return truncated(exact, SAFE_DIGITS);
}

double nearest_double(mpq_srcptr exact) {
    return truncated(exact, 3 * ALL_DIGITS);
}

bool parse_exact(const char *text, mpq_t exact) {
    const size_t length = strlen(text), head = strcspn(text, "eE");
    if (length == 0 || length > MAX_TEXT || strspn(text, "+-./0123456789eE") != length)
        return false;
    if (strchr(text, '/')) {
        const bool parsed = mpq_set_str(exact, text, 10) == 0 && mpz_sgn(mpq_denref(exact)) > 0;
        if (!parsed)
            mpq_set_ui(exact, 0, 1);
        mpq_canonicalize(exact);
        return parsed;
    }
    int64_t exponent = 0;
    if (head < length &&
        (!parse_integer(span_of(text + head + 1), &exponent) || llabs(exponent) > MAX_EXPONENT))
        return false;
    char digits[MAX_TEXT + 1];
    size_t count = 0;
    bool is_after_point = false;
    for (size_t i = text[0] == '+'; i < head; i++) {
        exponent -= is_after_point;
        if (text[i] == '.' && !is_after_point)
            is_after_point = true;
        else if (is_digit(text[i]) || i == 0)
            digits[count++] = text[i];
        else
            return false;
    }
    digits[count] = '\0';
    if (mpz_set_str(mpq_numref(exact), digits, 10) != 0)
        return false;
    apply_exponent(exact, exponent);
    return true;
}

void print_exact(FILE *stream, mpq_srcptr exact) {
    mpz_t power, whole, rest;
    mpz_inits(power, whole, rest, NULL);
    mpz_set_ui(power, 1);
    int places = 0;
    for (; places <= MAX_EXPONENT && !mpz_divisible_p(power, mpq_denref(exact)); places++)
        mpz_mul_ui(power, power, 10);
    if (places == 0 || places > MAX_EXPONENT) {
        (void)gmp_fprintf(stream, "%Qd", exact);
    } else {
        mpz_fdiv_qr(whole, rest, mpq_numref(exact), mpq_denref(exact));
        mpz_mul(rest, rest, power);
        mpz_divexact(rest, rest, mpq_denref(exact));
        (void)gmp_fprintf(stream, "%Zd.%0*Zd", whole, places, rest);
    }
    mpz_clears(power, whole, rest, NULL);
}

double signed_round_down(mpq_srcptr exact) {
    if (mpq_sgn(exact) >= 0)
        return round_down(exact);
    mpq_t size, printed;
    mpq_inits(size, printed, NULL);
    mpq_neg(size, exact);
    const double below = round_down(size);
    set_decimal(printed, below);
    const bool is_exact = mpq_equal(printed, size);
    mpq_clears(size, printed, NULL);
    return is_exact ? -below : -below * (1 + 2e-14);
}
