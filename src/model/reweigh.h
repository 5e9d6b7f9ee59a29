/* Instances on the same vertices as another, with other weights. They have no names or quotas.
 * Free a result also after a failure. */
#pragma once

#include "model/instance.h"

/* The constant Potts model: every pair, listed or not, weighs `resolution` less than its edge. */
Status with_potts_weights(Context *context, const Instance *graph, double resolution,
                          Instance **result);

typedef struct {
    int32_t u, v;
    bool together;
} Decision;

/* The subgraph whose vertices have a `local` number, which is -1 for others, with the decision as a
 * constraint. `*error` is the most that writing weights as doubles changes any cost. The only error
 * of input is a decision that contradicts a constraint. */
Status with_decision(Context *context, const Instance *graph, const int32_t *local, int32_t count,
                     Decision decision, Instance **result, double *error);
