/* Exact sums of decimals. They stay in 128 bits while they fit, which is nearly always, and spill
 * into a rational number when they do not. */
#pragma once

#include "base/decimal.h"

__extension__ typedef __int128 WideDigits;

/* digits * 10^exponent + spilled */
typedef struct {
    WideDigits digits;
    int exponent;
    mpq_t spilled;
} ExactSum;

/* Always call sum_finish(). */
void sum_start(ExactSum *sum);
/* Adds the decimal that `value` stands for. */
void sum_add(ExactSum *sum, double value);
/* Adds the square of `other`, and sets `other` to 0. */
void sum_move_square(ExactSum *sum, ExactSum *other);
void sum_finish(ExactSum *sum, mpq_t total);
