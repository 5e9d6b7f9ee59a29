/* The steps from a rule to its pointwise certificate. */
#pragma once

#include "analysis/pointwise/knots.h"
#include "analysis/pointwise/prover.h"
#include "analysis/pointwise/witnesses.h"

/* The SDP that fits the kernels to the witnesses.
 * Sets the kernels that need the least C on the witnesses. With `knots`, the table is of their
 * rule, and they move too. */
Status fit_kernels(Prover *prover, Knots *knots);

/* The search for better kernels, step by step.
 * Between steps, the prover and any knots hold the best state so far. */
typedef struct {
    Prover *prover;
    Knots *knots; /* NULL if the rule is fixed */
    double *best, *proposal;
    double least; /* the C that the best state needs */
} Descent;

Status start_descent(Prover *prover, Knots *knots, Descent *descent);
Status descend(Descent *descent);

/* The search for the kernels of a fixed rule.
 * The best kernels so far, rounded. */
typedef struct {
    json_t *certificate; /* without its alpha */
    double needed;       /* the C that they need on all triangles that were looked at */
} Candidate;

/* Starts the basis, and refines it while there is time. */
Status search_kernels(Prover *prover, const Rule *rule, Candidate *best);
/* Goes on with the last basis, for a witness that the search had missed. */
Status search_again(Prover *prover, const Rule *rule, Witness missed, Candidate *best);

/* The search for a better rule. */
Status tune_rule(Context *context, Backend *backend, const Rule *start, Rule **tuned);

/* The kernels as a pointwise certificate.
 * Rounds the kernels to short rationals, in the prover too. Leaves alpha unset. */
Status round_to_certificate(Prover *prover, const Rule *rule, json_t **certificate);
