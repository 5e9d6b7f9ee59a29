#include "solve/part.h"

#include "bound/packing.h"
#include "search/dense.h"

#include <math.h>

static const double TIE = 1e-7; /* between the gains of two solutions */

Status measure_gain(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain) {
    int32_t *scratch = calloc((size_t)graph->n, sizeof *scratch);
    if (!scratch)
        return out_of_memory(context);
    *gain = clustering_gain(graph, labels, scratch);
    free(scratch);
    return CCLP_OK;
}

Status part_update_gain(Context *context, Part *part, const char *method) {
    const int64_t before = part->gain;
    TRY(measure_gain(context, part->graph, part->labels, &part->gain));
    assert(part->gain <= part->upper_bound);
    assert(part->gain >= before || !method || part->true_weights);
    if (part->gain > before && method)
        part->found_by = method;
    /* A better clustering than the duals allow shows that pricing has missed a set. */
    if (part->is_priced_out && part->gain > before && part->columns &&
        (double)part->gain > part->columns->solution_gain + part->columns->distance + TIE)
        part->is_priced_out = part->columns->is_priced_out = false;
    if (part->wants_lp_value && (double)part->gain > part->last.lp_gain - TIE) {
        part->last.lp_gain = (double)part->gain;
        sets_clear(&part->last.solution);
    } else if (!part->wants_lp_value && !part->last.is_real) {
        part->last.rounded_gain = part->last.polished_gain = part->gain;
        part->last.lp_gain = (double)part->gain;
    }
    return CCLP_OK;
}

static bool keeps_proof(const Context *context, const Part *part) {
    return context->keeps.proofs || part->wants_dual;
}

Status part_offer_upper_bound(Context *context, Part *part, double upper_bound,
                              const Proof *proof) {
    assert(upper_bound >= (double)part->gain);
    if (floor(upper_bound) >= (double)part->upper_bound)
        return CCLP_OK;
    assert(proof || !context->keeps.proofs);
    Proof *copy = keeps_proof(context, part) && proof ? proof_copy(proof, part->graph->n) : NULL;
    TRY(check_memory(context, copy || !keeps_proof(context, part) || !proof));
    proof_free(part->proof);
    part->proof = copy;
    part->upper_bound = (int64_t)floor(upper_bound);
    return CCLP_OK;
}

bool part_is_formless(const Part *part) {
    const double formless_share = 0.22; /* the best clustering of a random graph has 0.3 */
    return part->dense_weight > 0 && (double)(part->graph->singleton_cost - part->gain) >=
                                         formless_share * part->dense_weight;
}

Status part_start(Context *context, Part *part) {
    const Graph *graph = part->graph;
    part->upper_bound = INT64_MAX;
    part->last_method = METHODS;
    part->last.lp_gain = -INFINITY;
    part->has_weak_repulsion = has_weak_repulsion(graph);
    part->dense_weight =
        suits_dense_search(graph) && !has_quotas(graph) ? absolute_weight(graph) : 0;
    TRY(part_update_gain(context, part, NULL));
    part->proof = keeps_proof(context, part) ? proof_new(graph->n) : NULL;
    TRY(check_memory(context, part->proof || !keeps_proof(context, part)));
    const double packed = pack_stars(context, graph, part->proof);
    TRY(check_memory(context, packed >= 0));
    part->lp_upper_bound = (double)graph->singleton_cost - packed;
    part->upper_bound = (int64_t)floor(part->lp_upper_bound);
    assert(part->gain <= part->upper_bound);
    part->is_exhausted = part_is_closed(part);
    return CCLP_OK;
}

Status part_start_columns(Context *context, Part *part) {
    if (part->columns)
        return CCLP_OK;
    part->columns = calloc(1, sizeof *part->columns);
    TRY(check_memory(context, part->columns));
    return lp_start(context, part->columns, part->graph, part->labels);
}

Status part_take_solution(Context *context, Part *part) {
    const Lp *lp = part->columns;
    part->is_priced_out = lp->is_priced_out;
    part->has_converged = lp->converged;
    if (!part->wants_lp_value || lp->solution_gain < part->last.lp_gain - TIE ||
        lp->solution_gain < (double)part->gain + TIE)
        return CCLP_OK;
    /* Weak duality, to within the errors of a sum of doubles. */
    assert(lp->solution_gain <= part->lp_upper_bound + 1e-6 * (1 + fabs(part->lp_upper_bound)));
    SetList z = {0};
    const bool allocated = sets_append(&z, &lp->solution, NULL);
    sets_free(allocated ? &part->last.solution : &z);
    TRY(check_memory(context, allocated));
    part->last.solution = z;
    part->last.lp_gain = lp->solution_gain;
    return CCLP_OK;
}

Relaxation part_best_relaxation(const Part *part) {
    Lp *columns = part->with_cuts && part->with_cuts->converged ? part->with_cuts : part->columns;
    return is_lp_solved(part) ? (Relaxation){part->graph, .columns = columns}
                              : (Relaxation){part->graph, .stars = part->stars};
}
