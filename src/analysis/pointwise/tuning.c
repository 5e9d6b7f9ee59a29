/* Tunes a rule of linear pieces. Each step solves the SDP with the slack linearised in the rule's
 * chances, within a trust region that shrinks when a step gains little. */
#include "analysis/pointwise/search.h"

static const double FIRST_RADIUS = 0.05, LAST_RADIUS = 0.0005, SHRINKAGE = 0.75, LEAST_SLOPE = 0.01,
                    DRIFT_PRICE = 2e-4, TUNING_SHARE = 0.5;

static Status search(Prover *prover, Knots *knots) {
    Context *context = prover->context;

    const Options *options = &context->options;
    Descent descent;
    TRY(sample_knots(prover, knots));
    /* Every knot ends a piece here, so linear ones are already many functions. */
    const bool is_piecewise = options->basis == BASIS_PIECEWISE;
    prover->knot_choice = is_piecewise ? ALL_KNOTS : NO_KNOTS;
    TRY(start_basis(prover, is_piecewise ? 1 : (int)options->kernel_degree));
    TRY(start_descent(prover, knots, &descent));
    knots->radius = FIRST_RADIUS;
    for (int round = 0;
         round < options->rounds && knots->radius > LAST_RADIUS && !should_stop(context); round++) {
        const double before = descent.least;
        TRY(descend(&descent));
        if (before - descent.least < LEAST_SLOPE * knots->radius)
            knots->radius *= SHRINKAGE;
        report_progress(context, "tuning: step %d, alpha near %.5f", round + 1,
                        alpha_of_scale(descent.least));
    }
    return CCLP_OK;
}

Status tune_rule(Context *context, Backend *backend, const Rule *start, Rule **tuned) {
    const int pieces = (int)context->options.pieces, count = CURVES * (pieces + 1);
    Prover prover = {context, backend, .scale = budget_scale(4.0 / 3)};
    Knots knots = {pieces, ARENA_NEW(&prover.arena, double, count),
                   ARENA_NEW(&prover.arena, double, count), .shares_draw = start->shares_draw};

    Status status = check_memory(context, !prover.arena.failed);
    for (int i = 0; status == CCLP_OK && i < count; i++) {
        const int kind = i / (pieces + 1), knot = i % (pieces + 1);
        knots.chance[i] = is_forced(&knots, i)
                              ? knot < pieces
                              : join_chance(start, (CurveKind)kind, (double)knot / pieces);
        knots.price[i] = is_forced(&knots, i)
                             ? 0
                             : DRIFT_PRICE * ((knots.chance[i] == 0) - (knots.chance[i] == 1));
    }
    const double time_limit = begin_share(context, TUNING_SHARE);
    if (status == CCLP_OK)
        status = search(&prover, &knots);
    end_share(context, time_limit);
    if (status == CCLP_OK)
        status = rule_of_knots(context, &knots, true, tuned);
    prover_free(&prover);
    rule_free(knots.rule);
    return status;
}
