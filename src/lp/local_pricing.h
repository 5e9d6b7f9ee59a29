/* A pass of heuristic pricing, with each column in use and each vertex as a seed.
 *
 * The seeds go in batches. The searches of a batch run side by side on the same duals. Their sets
 * then enter the master in the order of the seeds, each with its first step, so that the next batch
 * sees their effect and the threads change nothing. A seed that finds nothing rests for twice as
 * many passes each time. */
#pragma once

#include "lp/seeds.h"
#include "lp/state.h"

/* The threads' scratch. It starts as 0, and lasts for many passes over one LP. */
typedef struct {
    int threads;
    struct Pricer *pricers;
    Arena arena;
} Pricers;

typedef struct {
    bool is_full;     /* no seed rests */
    double violation; /* out: by how much the new sets beat their prices, in all */
    double worst;     /* out: the most of that for one set */
    int64_t work;     /* out */
} LocalPass;

/* False if out of memory. */
bool price_locally(Context *context, Lp *lp, Pricers *pricers, LocalPass *pass);
void pricers_free(Pricers *pricers);
