/* The checker of bounds. docs/certificates.md gives the format and the argument. */
#pragma once

#include "verify/checker.h"

enum { NEWEST_BOUND_VERSION = 5 };

/* Unless it finds a flaw, sets the exact cost of the clustering and a bound that is proved. */
Status check_bound(Checker *checker, const json_t *certificate, const Instance *instance,
                   mpq_t cost, mpq_t bound);

/* The cost is then 1 less the modularity. */
bool claims_modularity(const json_t *certificate);
