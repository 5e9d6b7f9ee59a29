/* What `prove` tells a designer of rules. */
#pragma once

#include "analysis/pointwise/prover.h"

/* The heaviest rows of the last SDP; NULL when out of memory. */
json_t *describe_binding(const Prover *prover);
Status write_proof_report(Prover *prover, const Rule *rule, double alpha, json_t *figures);
