/* The second half of the paper's preclustering: the averaged instance, E1, E2 and the admissible
 * edges. These depend on a vertex only through its atom, so the work is done on the graph of
 * atoms, where a pair's lift is twice its number of +edges. */
#pragma once

#include "model/graph.h"

typedef struct {
    int64_t similar_pairs; /* of vertices in different atoms: those in E1 */
    int64_t admissible;    /* those in E2 as well */
    IntVector pairs;       /* of admissible atoms a < b, ascending; only if they were asked for */
} Admissible;

/* Incomplete if the job must stop. False if out of memory. */
bool find_admissible(Context *context, const Graph *atoms, double epsilon, bool list_pairs,
                     Admissible *admissible);
