/* A quick bound where unlisted pairs weigh nothing. */
#pragma once

#include "model/proof.h"

/* Packs cycles, as pack_stars() packs stars. It takes its steps off
 * `*work`, which stays positive if it got to the end. */
int64_t pack_cycles(Context *context, const Graph *graph, int64_t *work, Proof *proof);
static inline int64_t first_cycle_work(const Graph *graph) {
    return MAX(10 * sweep_work(graph), 100000000);
}
