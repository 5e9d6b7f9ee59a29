/* One independent part of a reduced graph, and the work that narrows its gap. */
#pragma once

#include "lp/lp.h"
#include "round/round.h"

typedef struct {
    const Graph *graph;
    int32_t *labels;
    int64_t gain, gain_limit; /* of `labels`; proved for every clustering */
    Proof *proof;             /* of `gain_limit`; kept only for a certificate */
    Lp *lp;
    uint32_t round, idle_rounds; /* the latter since `gain` last rose */
    bool has_cycles_left;        /* their packing ran out of work */

    /* Of the last solution that was rounded, its best trial, and that trial polished. */
    double lp_gain;
    int64_t rounded_gain, polished_gain, trials;
    TrialSample *samples; /* of each rule; kept only for a report, if that solution is fractional */
    int64_t nodes;
    const Rule *extra_rule;
} Part;

static inline bool part_is_closed(const Part *part) {
    return part->gain >= part->gain_limit;
}

/* Takes `labels` as the part's clustering, which it then improves in place. */
Status part_start(Context *context, Part *part, const Graph *graph, int32_t *labels);
/* The two halves of a round. Each round does twice the work of the last. */
Status part_search(Context *context, Part *part);
Status part_bound(Context *context, Backend *backend, Part *part);
/* Starts the LP, if it has not started. */
Status part_start_lp(Context *context, Part *part);
void part_free_lp(Part *part);
