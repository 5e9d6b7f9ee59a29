/* The triangles on which the kernels fall short. */
#pragma once

#include "ratio/basis.h"

typedef struct {
    double cost, budget;  /* the latter per unit of C */
    double covariance[3]; /* at the pivot opposite each side; a pair has one */
} Balance;

void witness_sides(const Prover *prover, const Witness *witness, Side sides[3]);
Balance witness_balance(const Witness *witness, const Side sides[3]);
/* Finds the least C at which the kernels hold on the sampled triangles, and keeps those that need
 * the most beyond `prover->scale` as witnesses. */
Status find_witnesses(Prover *prover, double *needed);
