/* The search for better kernels, step by step. */
#pragma once

#include "analysis/pointwise/kernel_sdp.h"

/* Between steps, the prover and any knots hold the best state so far. */
typedef struct {
    Prover *prover;
    Knots *knots; /* NULL if the rule is fixed */
    double *best, *proposal;
    double least; /* the C that the best state needs */
} Descent;

Status start_descent(Prover *prover, Knots *knots, Descent *descent);
Status descend(Descent *descent);
