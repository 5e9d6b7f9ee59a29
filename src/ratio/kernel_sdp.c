/* The SDP over the witnesses. Each row says cost + charge <= C * budget, divided by the budget. */
#include "ratio/kernel_sdp.h"

#include <math.h>

enum { MAX_IDLE_ROUNDS = 4 };
/* A price on the trace favours kernels of low rank, which are quick to check. */
static const double TRACE_PRICE = 2e-6, IDLE_SLACK = 2e-3, LEAST_BUDGET = 1e-10;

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
                2 * (dual == COVARIANCE_DUAL ? balance->covariance[pivot] : 1) / balance->budget;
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

/* Slack is linear in the chances of any one side, so a unit step gives the exact derivative. */
static bool add_rule_terms(const Prover *prover, Sdp *sdp, const Knots *knots,
                           const Witness *witness, Side sides[3], const Balance *balance) {
    bool added = true;
    for (int i = 0; i < witness->sides; i++) {
        const Side side = sides[i];
        for (int kind = side.plus > 0 ? CURVE_PLUS_IN : CURVE_MINUS;
             kind <= (side.plus > 0 ? CURVE_PLUS_OUT : CURVE_MINUS); kind++) {
            const double inside = kind != CURVE_PLUS_OUT, outside = kind != CURVE_PLUS_IN;
            sides[i].join += inside * side.y + outside * (1 - side.y);
            sides[i].lean += inside - outside;
            sides[i].lean_y = sides[i].lean * side.y;
            const Balance moved = witness_balance(witness, sides);
            sides[i] = side;
            const double slope =
                (moved.cost - balance->cost - prover->scale * (moved.budget - balance->budget)) /
                balance->budget;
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
        Balance balance = witness_balance(witness, sides);
        balance.budget = MAX(balance.budget, LEAST_BUDGET);
        added &= add_charges(prover, sdp, witness, &balance) &&
                 (!knots || add_rule_terms(prover, sdp, knots, witness, sides, &balance)) &&
                 sdp_end_row(sdp, -balance.cost / balance.budget, 1);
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

static void drop_idle_witnesses(Prover *prover, const Sdp *sdp, const double *entries) {
    size_t kept = 0;
    for (size_t row = 0, term = 0; row < prover->witnesses.size; row++) {
        double slack = prover->scale + sdp->rows.data[row].bound;
        for (; term < sdp->rows.data[row].end; term++)
            slack -= sdp->terms.data[term].coefficient * entries[sdp->terms.data[term].entry];
        Witness witness = prover->witnesses.data[row];
        witness.idle_rounds = slack > IDLE_SLACK ? witness.idle_rounds + 1 : 0;
        if (witness.idle_rounds <= MAX_IDLE_ROUNDS)
            prover->witnesses.data[kept++] = witness;
    }
    prover->witnesses.size = kept;
}

static void take_solution(Prover *prover, const Sdp *sdp, const double *entries, Knots *knots) {
    prover->scale = -entries[sdp_entry_count(sdp)];
    for (int dual = 0; dual < DUALS; dual++)
        for (int32_t order = prover->order[dual], i = 0; i < order * order; i++)
            prover->matrix[dual][i] = entries[sdp_entry(sdp, dual, i / order, i % order)];
    for (int i = 0; knots && i < sdp->free_entries; i++)
        if (!is_forced(knots, i))
            knots->chance[i] = MIN(MAX(knots->chance[i] + entries[sdp_free_entry(sdp, i)], 0), 1);
    drop_idle_witnesses(prover, sdp, entries);
}

Status fit_kernels(Prover *prover, Knots *knots) {
    Sdp sdp = {{prover->order[0], prover->order[1]},
               knots ? CURVES * (knots->pieces + 1) : 0,
               TRACE_PRICE,
               knots ? knots->price : NULL};
    Arena arena = {0};
    const bool built = add_rows(prover, &sdp, knots);
    bool is_infeasible = false;
    const SdpSolution solution = {ARENA_NEW(&arena, double, sdp_entry_count(&sdp) + 1),
                                  ARENA_NEW(&arena, double, sdp.rows.size), &is_infeasible};
    const Status status = built && !arena.failed ? sdp_solve(prover->context, &sdp, &solution)
                                                 : out_of_memory(prover->context);
    if (is_infeasible)
        prover->scale = budget_scale(1.999);
    else if (status == CCLP_OK && !should_stop(prover->context))
        take_solution(prover, &sdp, solution.entries, knots);
    sdp_free(&sdp);
    arena_free(&arena);
    return status;
}
