#include "analysis/pointwise/search.h"

enum { MAX_ROUNDS = 40, FEW_PIECES = 20 };
/* Coarse tables find the first witnesses more cheaply. */
static const double COARSE_STEP = 0.02, FINE_STEP = 0.005;
/* In C: when to leave a coarse table or basis, and when the last one. */
static const double ROUGHLY = 6e-3, CLOSELY = 1e-4;

static Status converge(Prover *prover, double tolerance) {
    Descent descent;
    TRY(start_descent(prover, NULL, &descent));
    /* A rule whose cost outruns its budget near integral pairs has no ratio below 2. */
    for (int round = 0;
         round < MAX_ROUNDS && (round == 0 || descent.least > prover->scale + tolerance) &&
         prover->scale < budget_scale(1.99) && !should_stop(prover->context);
         round++) {
        TRY(descend(&descent));
        report_progress(prover->context, "%d functions: alpha from %.5f to %.5f on samples",
                        prover->order[0], alpha_of_scale(prover->scale),
                        alpha_of_scale(descent.least));
    }
    return CCLP_OK;
}

static Status round_kernels(Prover *prover, const Rule *rule, Candidate *best) {
    json_decref(best->certificate);
    TRY(round_to_certificate(prover, rule, &best->certificate));
    return find_witnesses(prover, &best->needed);
}

Status search_kernels(Prover *prover, const Rule *rule, Candidate *best) {
    const Options *options = &prover->context->options;
    size_t rule_pieces = 0;
    for (int kind = 0; kind < CURVES; kind++)
        rule_pieces += rule->curves[kind].size;
    prover->knot_choice = options->basis != BASIS_PIECEWISE ? NO_KNOTS
                          : rule_pieces <= FEW_PIECES       ? ALL_KNOTS
                                                            : REFINED_KNOTS;
    TRY(prover_set_rule(prover, rule, COARSE_STEP));
    TRY(start_basis(prover, (int)options->kernel_degree));
    TRY(converge(prover, ROUGHLY));
    TRY(prover_set_rule(prover, rule, FINE_STEP));
    for (bool is_refined = prover->knot_choice == REFINED_KNOTS;
         is_refined && !should_stop(prover->context);) {
        TRY(converge(prover, ROUGHLY));
        TRY(refine_basis(prover, &is_refined));
    }
    TRY(converge(prover, CLOSELY));
    return round_kernels(prover, rule, best);
}

Status search_again(Prover *prover, const Rule *rule, Witness missed, Candidate *best) {
    TRY(add_witness_near(prover, missed));
    TRY(converge(prover, CLOSELY));
    return round_kernels(prover, rule, best);
}
