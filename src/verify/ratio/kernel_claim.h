/* The kernels of a ratio's certificate. */
#pragma once

#include "verify/ratio/ratio_claim.h"

/* The grids and the kernels, of either kind of certificate. */
Status read_kernels(Checker *checker, const json_t *certificate, RatioClaim *claim);
void free_kernels(RatioClaim *claim);
