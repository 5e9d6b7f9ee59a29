/* A quick bound where unlisted pairs weigh nothing. */
#pragma once

#include "model/proof.h"

/* Packs cycles, as pack_stars() packs stars, for a limited time. */
int64_t pack_cycles(Context *context, const Graph *graph, Proof *proof);
