/* The functions that the kernels are built from. */
#pragma once

#include "analysis/pointwise/prover.h"

typedef struct {
    const int32_t *function;
    double value[MAX_KERNEL_DEGREE + 1];
} BasisValues;

/* Chooses the basis for the table's rule, and starts from kernels of zero. */
Status start_basis(Prover *prover, int degree);
/* Adds some knots where the witnesses bind. The kernels stay the same functions. */
Status refine_basis(Prover *prover, bool *is_refined);
Point point_of_pair(const Prover *prover, bool plus, double x);
BasisValues basis_at(const Prover *prover, int dual, Point point);
/* Either kernel at the middles of `count` equal intervals of x, for pairs of the given signs. */
void sample_kernel(const Prover *prover, int dual, bool row_plus, bool column_plus, int count,
                   double *values);
double kernel_between(const Prover *prover, int dual, const BasisValues *a, const BasisValues *b);
