/* The kernels as a pointwise certificate. */
#pragma once

#include "analysis/pointwise/prover.h"

/* Rounds the kernels to short rationals, in the prover too. Leaves alpha unset. */
Status round_to_certificate(Prover *prover, const Rule *rule, json_t **certificate);
