/* Rounds and polishes in one operation of the back end: every trial is followed by a few sweeps of
 * annealing within its components. The best of each component, and the best whole trials, are then
 * crossed. */
#pragma once

#include "round/round.h"

/* A plan's fractional vertices, with the pairs inside its components. */
typedef struct {
    const Plan *plan;
    Graph graph;
    AnnealGraph annealed;
    Cooling cooling;
    Arena arena;
} Polisher;

/* The plan must have fractional vertices. Always call polisher_free(). */
Status polisher_start(Context *context, const Plan *plan, Polisher *polisher);
void polisher_free(Polisher *polisher);

/* Runs polished trials of the plan's rule, as run_trials() does, and replaces `labels`. */
Status polish_trials(Context *context, Backend *backend, const Polisher *polisher,
                     const TrialRun *run, int32_t *labels, TrialStatistics *statistics);
