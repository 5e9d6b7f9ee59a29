/* The SDP over the witnesses. Each row says cost + charge <= C * budget, divided by the budget. */
#include "analysis/pointwise/search.h"

#include <math.h>

enum { MAX_IDLE_ROUNDS = 8 };
/* A price on the trace favours kernels of low rank, which are quick to check. */
static const double TRACE_PRICE = 2e-6, IDLE_SLACK = 2e-2, LEAST_BUDGET = 1e-10, SHORT_STEP = 1e-5;

static double row_unit(const Balance *balance) {
    return MAX(balance->budget, LEAST_BUDGET);
}

static bool add_charges(const Prover *prover, Sdp *sdp, const Witness *witness,
                        const Balance *balance) {
    bool added = true;
    for (int dual = 0; dual < DUALS; dual++)
        for (int pivot = 0; pivot < witness->sides; pivot++) {
            const BasisValues a = basis_at(prover, dual,
                                           witness->point[(pivot + 1) % witness->sides]),
                              b = basis_at(prover, dual,
                                           witness->point[(pivot + 2) % witness->sides]);
            const double factor =
                2 * (dual == COVARIANCE_DUAL ? balance->covariance[pivot] : 1) / row_unit(balance);
            for (int i = 0; i <= prover->degree; i++)
                for (int j = 0; a.function[i] >= 0 && j <= prover->degree; j++) {
                    const double coefficient = factor * a.value[i] * b.value[j];
                    if (b.function[j] >= 0 && fabs(coefficient) > 1e-10)
                        added &= sdp_add_term(
                            sdp, sdp_entry(sdp, dual, a.function[i], b.function[j]), coefficient);
                }
        }
    return added;
}

/* The derivative of cost less budget in one chance of one side. It is piecewise linear in that, so
 * a short step toward the middle of [0, 1] is exact on one side of any kink. */
static double slope_in_chance(const Prover *prover, const Witness *witness, int side,
                              CurveKind kind, const Balance *balance) {
    const Point point = witness->point[side];
    const Band *band = &prover->table.bands.data[point.band];
    const double inside = piece_chance(band->inside, point.x),
                 outside = piece_chance(band->outside, point.x),
                 step = copysign(SHORT_STEP, 0.5 - (kind == CURVE_PLUS_OUT ? outside : inside));
    Side sides[3];
    witness_sides(prover, witness, sides);
    sides[side] = side_with_chances(band, point.x, inside + step * (kind != CURVE_PLUS_OUT),
                                    outside + step * (kind != CURVE_PLUS_IN));
    const Balance after = witness_balance(witness, sides);
    return (after.cost - balance->cost - prover->scale * (after.budget - balance->budget)) / step;
}

static bool add_rule_terms(const Prover *prover, Sdp *sdp, const Knots *knots,
                           const Witness *witness, const Balance *balance) {
    bool added = true;
    for (int i = 0; i < witness->sides; i++) {
        const bool plus = prover->table.bands.data[witness->point[i].band].plus;
        for (int kind = plus ? CURVE_PLUS_IN : CURVE_MINUS;
             kind <= (plus ? CURVE_PLUS_OUT : CURVE_MINUS); kind++) {
            const double slope =
                slope_in_chance(prover, witness, i, (CurveKind)kind, balance) / row_unit(balance);
            const double position = witness->point[i].x * knots->pieces;
            const int knot = MIN((int)position, knots->pieces - 1),
                      index = kind * (knots->pieces + 1) + knot;
            for (int next = 0; next < 2; next++)
                if (!is_forced(knots, index + next))
                    added &= sdp_add_term(sdp, sdp_free_entry(sdp, index + next),
                                          slope * (next ? position - knot : 1 - (position - knot)));
        }
    }
    return added;
}

static bool add_rows(const Prover *prover, Sdp *sdp, const Knots *knots) {
    bool added = true;
    for (size_t row = 0; row < prover->witnesses.size; row++) {
        const Witness *witness = &prover->witnesses.data[row];
        Side sides[3];
        witness_sides(prover, witness, sides);
        const Balance balance = witness_balance(witness, sides);
        added &= add_charges(prover, sdp, witness, &balance) &&
                 (!knots || add_rule_terms(prover, sdp, knots, witness, &balance)) &&
                 sdp_end_row(sdp, -balance.cost / row_unit(&balance), 1);
    }
    /* The LP's gap of 4/3 bounds C, which keeps the SDP bounded while it has few rows. */
    added &= sdp_end_row(sdp, -budget_scale(4.0 / 3), 1);
    for (int i = 0; knots && i < sdp->free_entries; i++)
        for (int sign = -1; sign <= 1; sign += 2)
            added &=
                sdp_add_term(sdp, sdp_free_entry(sdp, i), sign) &&
                sdp_end_row(
                    sdp, MIN(knots->radius, sign > 0 ? 1 - knots->chance[i] : knots->chance[i]), 0);
    return added;
}

static void drop_idle_witnesses(Prover *prover, const Sdp *sdp, const SdpSolution *solution) {
    const double *entries = solution->entries;
    size_t kept = 0;
    for (size_t row = 0, term = 0; row < prover->witnesses.size; row++) {
        double slack = prover->scale + sdp->rows.data[row].bound;
        for (; term < sdp->rows.data[row].end; term++)
            slack -= sdp->terms.data[term].coefficient * entries[sdp->terms.data[term].entry];
        Witness witness = prover->witnesses.data[row];
        witness.weight = solution->row_weights[row];
        witness.idle_rounds = slack > IDLE_SLACK ? witness.idle_rounds + 1 : 0;
        if (witness.idle_rounds <= MAX_IDLE_ROUNDS)
            prover->witnesses.data[kept++] = witness;
    }
    prover->witnesses.size = kept;
}

static void take_solution(Prover *prover, const Sdp *sdp, const SdpSolution *solution,
                          Knots *knots) {
    const double *entries = solution->entries;
    prover->scale = -entries[sdp_entry_count(sdp)];
    for (int dual = 0; dual < DUALS; dual++)
        for (int32_t order = prover->order[dual], i = 0; i < order * order; i++)
            prover->matrix[dual][i] = entries[sdp_entry(sdp, dual, i / order, i % order)];
    for (int i = 0; knots && i < sdp->free_entries; i++)
        if (!is_forced(knots, i))
            knots->chance[i] = MIN(MAX(knots->chance[i] + entries[sdp_free_entry(sdp, i)], 0), 1);
    drop_idle_witnesses(prover, sdp, solution);
}

Status fit_kernels(Prover *prover, Knots *knots) {
    Sdp sdp = {{prover->order[0], prover->order[1]},
               knots ? CURVES * (knots->pieces + 1) : 0,
               TRACE_PRICE,
               knots ? knots->price : NULL};
    SCOPED(arena_free) Arena arena = {0};
    const bool built = add_rows(prover, &sdp, knots);
    bool is_infeasible = false;
    const SdpSolution solution = {ARENA_NEW(&arena, double, sdp_entry_count(&sdp) + 1),
                                  ARENA_NEW(&arena, double, sdp.rows.size), &is_infeasible};
    const Status status = built && !arena.failed ? sdp_solve(prover->context, &sdp, &solution)
                                                 : out_of_memory(prover->context);
    if (is_infeasible)
        prover->scale = budget_scale(1.999);
    else if (status == CCLP_OK && !should_stop(prover->context))
        take_solution(prover, &sdp, &solution, knots);
    sdp_free(&sdp);
    return status;
}
