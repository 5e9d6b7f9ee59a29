/* A polynomial on a box that constraints cut, held as its Bernstein coefficients. */
#pragma once

#include "verify/ratio/polynomial.h"

enum { AXES = 3, MAX_CONSTRAINTS = 16 };

/* constant + slope . x >= 0, or > 0 if strict. A `curve`, of at most the box's degree, stands in
 * place of its axis's x. */
typedef struct {
    int constant, slope[AXES];
    bool strict;
    const Polynomial *curve[AXES];
} Constraint;

typedef struct {
    int degree[AXES];
    mpz_t *coefficients; /* any positive multiple; the last axis varies fastest */
    size_t count;
    mpq_srcptr from[AXES], to[AXES];
    const Constraint *constraints;
    int constraint_count;
} Box;

static inline size_t axis_stride(const Box *box, int axis) {
    return (size_t)(axis < 2 ? box->degree[2] + 1 : 1) * (axis < 1 ? box->degree[1] + 1 : 1);
}

/* Where a coefficient lies along one axis, from 0 to its degree. */
static inline int index_on(const Box *box, size_t index, int axis) {
    return (int)(index / axis_stride(box, axis) % (box->degree[axis] + 1));
}

typedef enum { BOX_PROVED, BOX_NEGATIVE, BOX_UNDECIDED, BOX_NO_MEMORY } BoxVerdict;

/* Allocates zero coefficients for the box's degrees; false when out of memory. */
bool box_allocate(Box *box);
void box_free(Box *box);

/* Zeros, or NULL when out of memory. */
mpz_t *integers_new(size_t count);
void integers_free(mpz_t *numbers, size_t count);
