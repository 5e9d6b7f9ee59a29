/* Proves a polynomial in up to three variables non-negative on a box cut by constraints.
 *
 * A polynomial is a mixture of its Bernstein coefficients, so it is non-negative if they are, or
 * if they are after a multiple of one constraint is taken off. Otherwise the box is halved. */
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

typedef enum { BOX_PROVED, BOX_NEGATIVE, BOX_UNDECIDED, BOX_NO_MEMORY } BoxVerdict;

/* Allocates zero coefficients for the box's degrees; false when out of memory. */
bool box_allocate(Box *box);
void box_free(Box *box);
/* Whether one constraint alone excludes the whole box. It needs no coefficients, and no constraint
 * may have a curve. */
bool box_is_excluded(const Box *box);
/* Unless it is proved, `where` receives roughly the point at fault. Overwrites the coefficients. */
BoxVerdict prove_box(Context *context, const Box *box, double where[AXES]);
BoxVerdict prove_polynomial(Context *context, const Polynomial *p, mpq_srcptr from, mpq_srcptr to,
                            double *where);

/* Multiplies by the least common denominator, which leaves integers. Unfinished if the job must
 * stop. */
void clear_denominators(Context *context, mpq_t *numbers, size_t count);
