/* The trials of one rule of a rounding job, and their figures. */
#pragma once

#include "api/round.h"
#include "backend/backend.h"

static inline bool counts_pairs(const Options *options) {
    return options->pairs || options->count_pairs;
}

/* The chance of cluster rounding in the rule's mixture, which is 0 without the option "mix". */
Status find_cluster_share(Context *context, const Rule *rule, double *share);
/* Writes the rule's best clustering to `labels`. The record's arrays are put in `kept`. */
Status run_rule(Context *context, Backend *backend, const Rounds *rounds, const Rule *rule,
                int32_t *labels, Arena *kept, TrialRecord *record, json_t **figures);
/* In the order in which a record has them. False if out of memory. */
bool list_fractional_pairs(const Plan *plan, Arena *arena, FractionalPairs *pairs);
