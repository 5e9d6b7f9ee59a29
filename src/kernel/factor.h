/* The arithmetic of a step on the factor L of bound/stars/semidefinite.h, where its rows hold most
 * of their pairs. Products of whole matrices then beat those of single rows.
 *
 * Rows take their turns in batches. With Y the batch's targets, a line search takes two products:
 * the gradient G = rows + clip(Y) L, and the slopes G L' by which Y changes along it. */
#pragma once

#include "kernel/portable.h"

enum {
    FACTOR_BATCHES = 16, /* row i is in batch i modulo this */
    LINE_SEARCHES = 2
};
/* The target of a pair that is not held, and of the diagonal. No step moves it. */
#define NO_PAIR_TARGET (-1e30F)
/* Steps overshoot by this factor, which speeds coordinate ascent. */
#define OVERSHOOT 1.3F
/* A step does not see the pairs that are at y = 0, so it goes at most this far down its gradient.
 */
#define LONGEST_STEP 0.3F

/* All matrices are row-major. */
typedef struct {
    int32_t order, rank;
    float *targets;  /* in and out: symmetric, with L L' in them */
    float *factor;   /* in and out: L */
    uint64_t upload; /* names L as the last step under that name left it */
} FactorStep;

/* What a batch works on, with a row for each of its own. */
typedef struct {
    int32_t batch, count;
    float *stepped, *gradient; /* of `rank` columns */
    float *by_pair;            /* of `order` columns: first clip(Y), and then the slopes */
} FactorRows;

KERNEL_FUNCTION float clip(float value) {
    const float above = value > 0 ? value : 0;
    return above < 1 ? above : 1;
}

/* `squared` is of the gradient, and `slopes` is the sum of their squares where y > 0. */
KERNEL_FUNCTION float length_of_descent(float squared, float slopes) {
    const float length = OVERSHOOT * squared / (squared + slopes + 1e-20F);
    return length < LONGEST_STEP ? length : LONGEST_STEP;
}

KERNEL_FUNCTION int32_t rows_in_batch(int32_t order, int32_t batch) {
    return (order - batch + FACTOR_BATCHES - 1) / FACTOR_BATCHES;
}

/* One row of a batch. */
typedef struct {
    int32_t number;
    float *targets, *factor, *stepped, *gradient, *by_pair;
} FactorRow;

KERNEL_FUNCTION FactorRow factor_row(const FactorStep *step, const FactorRows *rows, size_t i) {
    const size_t number = i * FACTOR_BATCHES + (size_t)rows->batch, order = (size_t)step->order,
                 rank = (size_t)step->rank;
    const FactorRow row = {
        (int32_t)number,          step->targets + number * order, step->factor + number * rank,
        rows->stepped + i * rank, rows->gradient + i * rank,      rows->by_pair + i * order};
    return row;
}

/* The functions below do the columns from `first` on, in strides: all of them on the CPU, and a
 * lane's on a GPU. */

KERNEL_FUNCTION void start_line_search(const FactorStep *step, FactorRow row, bool is_first,
                                       int32_t first, int32_t stride) {
    for (int32_t j = first; is_first && j < step->rank; j += stride)
        row.stepped[j] = row.factor[j];
    for (int32_t j = first; j < step->rank; j += stride)
        row.gradient[j] = row.stepped[j];
    for (int32_t j = first; j < step->order; j += stride)
        row.by_pair[j] = clip(row.targets[j]);
}

KERNEL_FUNCTION float squared_gradient(const FactorStep *step, FactorRow row, int32_t first,
                                       int32_t stride) {
    float sum = 0;
    SUM_IN_ANY_ORDER
    for (int32_t j = first; j < step->rank; j += stride)
        sum += row.gradient[j] * row.gradient[j];
    return sum;
}

KERNEL_FUNCTION float squared_slopes(const FactorStep *step, FactorRow row, int32_t first,
                                     int32_t stride) {
    float sum = 0;
    SUM_IN_ANY_ORDER
    for (int32_t j = first; j < step->order; j += stride) {
        const float slope = row.by_pair[j];
        sum += row.targets[j] > 0 ? slope * slope : 0;
    }
    return sum;
}

KERNEL_FUNCTION void move_row(const FactorStep *step, FactorRow row, float length, int32_t first,
                              int32_t stride) {
    for (int32_t j = first; j < step->rank; j += stride)
        row.stepped[j] -= length * row.gradient[j];
    for (int32_t j = first; j < step->order; j += stride)
        row.targets[j] -= length * row.by_pair[j];
}

/* Once all rows of the batch have stepped: tells the other batches' rows of this one's step, and
 * this one of the steps in its own batch. */
KERNEL_FUNCTION void share_row_step(const FactorStep *step, const FactorRows *rows, FactorRow row,
                                    int32_t first, int32_t stride) {
    for (int32_t j = first; j < step->order; j += stride)
        if (j % FACTOR_BATCHES != rows->batch)
            step->targets[(size_t)j * (size_t)step->order + (size_t)row.number] = row.targets[j];
    for (int32_t i = first; i < rows->count; i += stride) {
        const FactorRow other = factor_row(step, rows, (size_t)i);
        float sum = 0;
        SUM_IN_ANY_ORDER
        for (int32_t j = 0; j < step->rank; j++)
            sum += row.stepped[j] * (other.stepped[j] - other.factor[j]);
        row.targets[other.number] += sum;
    }
}

/* Once all rows of the batch have shared their steps. */
KERNEL_FUNCTION void keep_row_step(const FactorStep *step, FactorRow row, int32_t first,
                                   int32_t stride) {
    for (int32_t j = first; j < step->rank; j += stride)
        row.factor[j] = row.stepped[j];
}
