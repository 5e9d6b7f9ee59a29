/* Checks the reductions. */
#pragma once

#include "verify/bound/numbers.h"

/* Checks that some optimum keeps each node together and each spare vertex alone. */
Status check_reductions(Checker *checker, const Graph *graph, const int32_t *atom,
                        const int32_t *node, const bool *spare);
