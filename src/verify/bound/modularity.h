/* The checker's own modularity: a clustering's cost, which is 1 less that, and whole numbers for
 * it. */
#pragma once

#include "verify/bound/scaling.h"

Status check_modularity_cost(Checker *checker, const json_t *certificate, const Instance *instance,
                             const int32_t *labels, mpq_t cost);
/* Fills the graph, the scale and `at_zero`. */
Status scale_modularity(Checker *checker, const json_t *certificate, const Instance *instance,
                        Scaling *scaling);
