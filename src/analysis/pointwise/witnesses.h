/* The triangles on which the kernels fall short. */
#pragma once

#include "analysis/pointwise/basis.h"

typedef struct {
    double cost, budget;  /* the latter per unit of C */
    double covariance[3]; /* at the pivot opposite each side; a pair has one */
    double p;
} Balance;

void witness_sides(const Prover *prover, const Witness *witness, Side sides[3]);
Balance witness_balance(const Witness *witness, const Side sides[3]);
/* The C that the witness needs; 0 if it is infeasible or has nothing at stake. */
double needed_scale(const Prover *prover, const Witness *witness);
/* Fills the prover's table, with the kernels' charges counted as cost. */
Status tabulate_with_kernels(Prover *prover);
/* Finds the least C at which the kernels hold on the sampled triangles, and keeps those that need
 * the most beyond `prover->scale` as witnesses. */
Status find_witnesses(Prover *prover, double *needed);
/* Keeps the worst triangle that it can climb to from this one. */
Status add_witness_near(Prover *prover, Witness witness);
