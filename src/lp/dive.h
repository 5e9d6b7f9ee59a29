/* Diving (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019): from the LP to a clustering.
 *
 * The sets that are nearly whole become clusters, and so does a share of the heaviest fractional
 * ones. The LP of the other vertices starts from the columns and duals that are left, takes one
 * round, and gives the next clusters. The graph shrinks by that share each time, so a dive costs
 * about as much as a round on the fractional part, divided by the share. */
#pragma once

#include "lp/state.h"

typedef struct {
    uint64_t salt;        /* varies the order among sets of like weight, and the pricing */
    double share;         /* of the fractional sets, at each depth */
    const int32_t *guide; /* a clustering whose sets go earlier, or NULL */
    int32_t *labels;      /* out: a clustering, even if the job must stop */
    int64_t work;         /* out */
} Dive;

Status dive_from(Context *context, const Lp *lp, Dive *dive);
