/* Builds the two sides' difference in the inequality (T) of docs/proof.md, for three segments, as
 * a polynomial in their x. */
#pragma once

#include "verify/ratio/bernstein.h"
#include "verify/ratio/segments.h"

/* Both sides are linear in p, so its two ends suffice. On each face one formula gives an end:
 * p = constant + slope . y. Strict constraints share out the ties. */
typedef struct {
    int constant, slope[AXES], constraint_count;
    Constraint constraints[MAX_CONSTRAINTS];
} Face;

typedef struct {
    const RatioClaim *claim;
    mpq_t *whole_duals; /* 1, then any matrices of cells, times their common denominator */
    const Segment *segment[AXES];
    Box box;
    mpz_t weight, outer, inner;
} Builder;

/* One case of a pivot with two sharing pairs: whether its set holds each of them. */
typedef struct {
    int opposite, axis[2], in_set[2];
} SetCase;

/* Adds the slack that independent coins would leave, less the kernels' charge. */
void add_independent_slack(Builder *builder, const Face *face);
/* Adds what sharing changes in one case, wherever the threshold of pair `lower` is the lesser. */
void add_sharing(Builder *builder, const Face *face, const SetCase *set_case, int lower);
