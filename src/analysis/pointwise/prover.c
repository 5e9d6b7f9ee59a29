#include "analysis/pointwise/prover.h"

/* Cuts the bands at the multiples of 1 / KNOT_GRID, so that a piece of the basis can end there. */
static bool cut_bands(const Bands *whole, Bands *cut) {
    enum { KNOT_GRID = 40 };
    for (const Band *band = whole->data; band < whole->data + whole->size; band++) {
        Band rest = *band;
        for (int knot = 1; knot < KNOT_GRID; knot++) {
            Band left = rest;
            left.to = (double)knot / KNOT_GRID;
            if (left.to < rest.from + 1e-3 || left.to > rest.to - 1e-3)
                continue;
            rest.from = left.to;
            if (!VECTOR_PUSH(*cut, left))
                return false;
        }
        if (!VECTOR_PUSH(*cut, rest))
            return false;
    }
    return true;
}

Status prover_set_rule(Prover *prover, const Rule *rule, double step) {
    table_free(&prover->table);
    if (prover->knot_choice != REFINED_KNOTS)
        return table_start(prover->context, rule, step, &prover->table);
    Bands whole = {0};
    prover->table = (TriangleTable){0};
    const bool allocated =
        find_bands(rule, 0, 1, &whole) && cut_bands(&whole, &prover->table.bands);
    VECTOR_FREE(whole);
    TRY(check_memory(prover->context, allocated));
    return table_lay_out(prover->context, rule, step, &prover->table);
}

void prover_free(Prover *prover) {
    table_free(&prover->table);
    VECTOR_FREE(prover->pieces);
    VECTOR_FREE(prover->piece_of_band);
    VECTOR_FREE(prover->witnesses);
    arena_free(&prover->arena);
}
