/* The search for the kernels of a fixed rule. */
#pragma once

#include "analysis/pointwise/prover.h"

/* The best kernels so far, rounded. */
typedef struct {
    json_t *certificate; /* without its alpha */
    double needed;       /* the C that they need on all triangles that were looked at */
} Candidate;

/* Starts the basis, and refines it while there is time. */
Status search_kernels(Prover *prover, const Rule *rule, Candidate *best);
/* Goes on with the last basis, for a witness that the search had missed. */
Status search_again(Prover *prover, const Rule *rule, Witness missed, Candidate *best);
