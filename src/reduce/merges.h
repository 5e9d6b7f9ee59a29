/* Contracts the pairs of a weighted graph that some optimum keeps together, in its true weights.
 *
 * Must-links go first. Then, if unlisted pairs weigh nothing and there are no quotas, a vertex
 * joins a neighbour that it weighs at least as much to as to all others together, whatever their
 * signs (Lange, Andres and Swoboda, 2019). Pairs that no positive path joins do not count. Each
 * round is O(n + m), and makes new such vertices. */
#pragma once

#include "model/instance.h"

typedef struct {
    IntVector targets; /* of each round: for each of its nodes, the one that it joins, or itself */
    IntVector counts;  /* of each round's nodes, which are numbered by their first vertices */
    int32_t *node;     /* of each vertex, in the end */
    Instance *merged;  /* NULL if nothing is merged */
} Merges;

/* Always call merges_free(). */
Status find_merges(Context *context, const Instance *instance, Merges *merges);
void merges_free(Merges *merges);
