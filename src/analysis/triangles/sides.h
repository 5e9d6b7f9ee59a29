/* What a rule and the budgets make of a single pair. */
#pragma once

#include "kernel/triangle.h"
#include "model/rule.h"

/* A closed range of x on which one sign of the rule is one formula. */
typedef struct {
    bool plus;
    double from, to;
    const Piece *inside, *outside;
    bool shares_draw;
} Band;

typedef VECTOR(Band) Bands;

/* Appends the bands that cover [from, to], +edges first. False if out of memory. */
bool find_bands(const Rule *rule, double from, double to, Bands *bands);
Band band_at(const Rule *rule, bool plus, double x);
/* With the given chances in place of the band's own. */
Side side_with_chances(const Band *band, double x, double inside, double outside);
Side band_side(const Band *band, double x);

/* A degenerate triangle's cost, and its budget per unit of C. */
static inline double pair_cost(Side side) {
    return 2 * (side.plus > 0 ? 1 - side.join : side.join);
}

static inline double pair_budget(Side side) {
    return 2 * side.budget;
}

static inline double budget_scale(double alpha) {
    return alpha / (1 - alpha / 2);
}

static inline double alpha_of_scale(double scale) {
    return scale / (1 + scale / 2);
}

Status require_pivot_rule(Context *context, const Rule *rule);
