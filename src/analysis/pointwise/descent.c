/* Alternates between the SDP and the search for witnesses. The SDP's optimum is far from unique, so
 * it jumps about; points between it and the best one so far are better, and give deeper cuts. */
#include "analysis/pointwise/search.h"

static const double SHARES[] = {1, 0.4, 0.12};

static size_t state_size(const Prover *prover, const Knots *knots, int part) {
    if (part < DUALS)
        return (size_t)prover->order[part] * prover->order[part];
    return knots ? (size_t)CURVES * (knots->pieces + 1) : 0;
}

static double *state_part(const Prover *prover, const Knots *knots, int part) {
    return part < DUALS ? prover->matrix[part] : knots->chance;
}

static void save_state(const Descent *descent, double *to) {
    for (int part = 0; part <= DUALS; part++)
        for (size_t i = 0; i < state_size(descent->prover, descent->knots, part); i++)
            *to++ = state_part(descent->prover, descent->knots, part)[i];
}

static Status move_from_best(Descent *descent, double share) {
    size_t at = 0;
    for (int part = 0; part <= DUALS; part++)
        for (size_t i = 0; i < state_size(descent->prover, descent->knots, part); i++, at++)
            state_part(descent->prover, descent->knots, part)[i] =
                descent->best[at] + share * (descent->proposal[at] - descent->best[at]);
    return descent->knots ? sample_knots(descent->prover, descent->knots) : CCLP_OK;
}

Status start_descent(Prover *prover, Knots *knots, Descent *descent) {
    size_t size = 0;
    for (int part = 0; part <= DUALS; part++)
        size += state_size(prover, knots, part);
    *descent = (Descent){prover, knots, ARENA_NEW(&prover->arena, double, size),
                         ARENA_NEW(&prover->arena, double, size)};
    TRY(check_memory(prover->context, !prover->arena.failed));
    save_state(descent, descent->best);
    return find_witnesses(prover, &descent->least);
}

Status descend(Descent *descent) {
    Prover *prover = descent->prover;
    TRY(fit_kernels(prover, descent->knots));
    save_state(descent, descent->proposal);
    for (size_t i = 0; i < COUNT_OF(SHARES) && !should_stop(prover->context); i++) {
        double needed = 0;
        TRY(move_from_best(descent, SHARES[i]));
        TRY(find_witnesses(prover, &needed));
        if (needed < descent->least) {
            descent->least = needed;
            save_state(descent, descent->best);
        }
    }
    return move_from_best(descent, 0);
}
