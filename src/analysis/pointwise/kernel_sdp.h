/* The SDP that fits the kernels to the witnesses. */
#pragma once

#include "analysis/pointwise/knots.h"
#include "analysis/pointwise/witnesses.h"

/* Sets the kernels that need the least C on the witnesses. With `knots`, the table is of their
 * rule, and they move too. */
Status fit_kernels(Prover *prover, Knots *knots);
