/* Finds violated stars at one centre, by growing them greedily from single leaves.
 *
 * Only vertices with y > 0 to the centre can be leaves. Each leaf lowers the gain of the others by
 * their y to it, which is one pass of SIMD over short integers. A step is taken on each star as it
 * is found, so that the next search sees its effect on the centre's pairs.
 *
 * In the dense form, a leaf's y comes from a matrix that is filled once an iteration. In the sparse
 * form, its row is gathered when it is first needed at this centre. */
#pragma once

#include "bound/stars/state.h"

/* A hub's candidates are searched in random windows of at most WINDOW. */
enum { BLOCK = 16, WINDOW = 512, MAX_DENSE_VERTICES = 8192 };

typedef struct {
    const StarLp *lp;
    float *target;
    uint64_t seed;
    float thrift;
    int16_t least_gain; /* of a leaf */
    struct Window *window;
    int16_t *slot; /* of each vertex in a sparse window, or WINDOW */
    bool *mark;
    Link *support;
    int64_t work;
} Separator;

static inline size_t dense_stride(int32_t n) {
    return ((size_t)n + BLOCK - 1) / BLOCK * BLOCK;
}

/* Fills one row of `lp->dense`. */
void fill_dense_row(const StarLp *lp, int32_t u);

void separator_allocate(Separator *separator, Arena *arena, const StarLp *lp, uint64_t seed);
/* Appends to the centre's stars. False if out of memory. */
bool separate_at(Separator *separator, int32_t centre);
