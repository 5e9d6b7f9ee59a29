#include "base/exact_sum.h"

#include <math.h>

void sum_start(ExactSum *sum) {
    sum->digits = sum->exponent = 0;
    mpq_init(sum->spilled);
}

static void spill(ExactSum *sum) {
    mpq_t part;
    mpq_init(part);
    mpz_set_si(mpq_numref(part), (int64_t)(sum->digits >> 64));
    mpz_mul_2exp(mpq_numref(part), mpq_numref(part), 64);
    mpz_add_ui(mpq_numref(part), mpq_numref(part), (uint64_t)sum->digits);
    apply_exponent(part, sum->exponent);
    mpq_add(sum->spilled, sum->spilled, part);
    mpq_clear(part);
    sum->digits = 0;
}

/* Multiplies by 10^places, and returns whether that leaves room for one addition. */
static bool shift_digits(WideDigits *digits, int places) {
    const WideDigits room = (WideDigits)1 << 122;
    for (; places > 0 && *digits<room && * digits> - room; places--)
        *digits *= 10;
    return places <= 0 && *digits<room && * digits> - room;
}

static void add_digits(ExactSum *sum, WideDigits digits, int exponent) {
    WideDigits own = sum->digits, added = digits;
    if (own && shift_digits(&own, sum->exponent - exponent) &&
        shift_digits(&added, exponent - sum->exponent)) {
        sum->digits = own + added;
        if (exponent < sum->exponent)
            sum->exponent = exponent;
        return;
    }
    if (sum->digits)
        spill(sum);
    sum->digits = digits;
    sum->exponent = exponent;
}

void sum_add(ExactSum *sum, double value) {
    /* Most weights have few decimals. With up to 15 digits, one that reads back is the decimal. */
    enum { PLACES = 9 };
    const int64_t units = fabs(value) < 1e6 ? (int64_t)(value * 1e9 + copysign(0.5, value)) : 0;
    const Decimal decimal =
        (double)units / 1e9 == value ? (Decimal){units, -PLACES} : decimal_of(value);
    add_digits(sum, decimal.digits, decimal.exponent);
}

void sum_move_square(ExactSum *sum, ExactSum *other) {
    if (mpq_sgn(other->spilled) || other->digits > INT64_MAX || other->digits < -INT64_MAX) {
        spill(other);
        mpq_mul(other->spilled, other->spilled, other->spilled);
        mpq_add(sum->spilled, sum->spilled, other->spilled);
        mpq_set_ui(other->spilled, 0, 1);
    } else if (other->digits) {
        add_digits(sum, other->digits * other->digits, 2 * other->exponent);
        other->digits = 0;
    }
}

void sum_finish(ExactSum *sum, mpq_t total) {
    spill(sum);
    mpq_swap(total, sum->spilled);
    mpq_clear(sum->spilled);
}
