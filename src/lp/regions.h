/* Turns the nearly feasible weights of the proximal method into a sparse, feasible z. */
#pragma once

#include "model/pool.h"

/* Re-optimises z with GLPK one region at a time, with the sets that leave the region held fixed.
 * The gain never falls. False if out of memory. */
bool reoptimise_regions(Context *context, const Graph *graph, SetList *z, int64_t max_work);
