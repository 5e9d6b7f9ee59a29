/* A rule of linear pieces, by its chances at evenly spaced values of x. */
#pragma once

#include "analysis/pointwise/prover.h"

typedef struct {
    int pieces;
    double *chance; /* at kind * (pieces + 1) + knot */
    double *price;  /* holds a chance at 0 or 1 unless moving it pays */
    double radius;  /* how far one step may move a chance */
    Rule *rule;
    bool shares_draw;
} Knots;

/* These chances are forced, since near integral pairs the budget is too small for any other. */
static inline bool is_forced(const Knots *knots, int index) {
    const int kind = index / (knots->pieces + 1), knot = index % (knots->pieces + 1);
    return kind == CURVE_PLUS_IN ? knot <= 1
                                 : knot == knots->pieces || (kind == CURVE_PLUS_OUT && knot == 0);
}

/* Unless `merge` joins pieces on one line, all such rules have the same bands. */
Status rule_of_knots(Context *context, const Knots *knots, bool merge, Rule **rule);
/* Makes the prover's table that of the knots' rule. */
Status sample_knots(Prover *prover, Knots *knots);
