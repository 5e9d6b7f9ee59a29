/* Proves a polynomial in up to three variables non-negative on a box cut by constraints.
 *
 * A polynomial is a mixture of its Bernstein coefficients, so it is non-negative if they are, or
 * if they are after a multiple of one constraint is taken off. Otherwise the box is halved. */
#pragma once

#include "verify/ratio/box.h"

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
