/* Proves a part optimal for weights that do not fit in whole numbers.
 *
 * The weights are rounded for one clustering, the reference solution: down inside its clusters and
 * up between them. No change to it then gains more in truth than in whole numbers, so its gap in
 * whole numbers bounds its true gap. A clustering that is truly better becomes the next reference.
 * Each part has its own scale, as fine as its weights allow.
 *
 * A clustering that ties with the reference wins in whole numbers at any scale. A small part is
 * then settled by enumeration, and a larger one by the cases of ties.h. */
#pragma once

#include "model/cost.h"
#include "model/proof.h"
#include "solve/part.h"

typedef struct {
    Graph *graph;    /* the part's, whose lifts follow the reference */
    Weights weights; /* of its arcs */
    int32_t *scratch;

    ReferenceSolution reference;
    Cost reference_cost;
    int64_t reference_gain;
    /* So that hard constraints do not crowd out the other weights, all are cut down to a cap: this
     * many times the cost of the reference's dearest vertex. */
    double reach, cap;

    /* The best over all references, in the user's weights. */
    int32_t *labels;
    mpq_t cost, bound;
    ReferenceSolution proved_for; /* what `proof` is rounded for */
    Proof *proof;
    Case *cases, *open_case; /* the latter is the one that the part is solving */
    int64_t work_for_cases;  /* that is left */
    bool has_ties, is_enumerated, is_proved_by_cases, is_finished;
    Arena arena;
} ScaledPart;

/* `vertex` gives the instance's number of each vertex of `graph`. Rounds for the part's labels, and
 * starts the part. Always call scaled_part_free(). */
Status scaled_part_start(Context *context, const Graph *whole, const Weights *weights,
                         const int32_t *vertex, Graph *graph, Part *part, ScaledPart *scaled);
/* Starts the part again, with `labels` as its reference. */
Status scaled_part_restart(Context *context, ScaledPart *scaled, Part *part, const int32_t *labels);
/* What the part's upper bound proves, within the open case if there is one. */
void scaled_part_bound(const ScaledPart *scaled, const Part *part, mpq_t bound);
/* Call it after each turn, unless `has_ties`. It may start the part again on a new reference. */
Status scaled_part_review(Context *context, ScaledPart *scaled, Part *part);
/* Brings `labels`, `cost` and `bound` up to date. */
Status scaled_part_settle(Context *context, ScaledPart *scaled, const Part *part);
void scaled_part_free(ScaledPart *scaled);
