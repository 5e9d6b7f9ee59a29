/* Checks the duals of groups of hubs, given that those of the other nodes are feasible. */
#pragma once

#include "verify/bound/numbers.h"

/* Sets `rest` to the graph without the hubs' arcs, whose dual the caller must check. Always free
 * its arena. */
Status check_hubs(Checker *checker, const Graph *graph, const int64_t *dual, const Numbers *hubs,
                  Graph *rest);
