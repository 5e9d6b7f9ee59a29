/* The cost that one pivot step incurs on a triangle, and the budget that it releases. */
#pragma once

#include "kernel/portable.h"

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

/* The covariance of the events t < a and t < b, for one uniform t. */
#define DRAW_COVARIANCE(a, b) (LESSER(a, b) - (a) * (b))

/* Defines, for one precision:
 *
 * Side: a pair as the analysis sees it. `plus` is 1 or 0; `join` is the chance to join a pivot at
 *   its other end; `lean` is how much likelier that is from within the pivot's set; `budget` is
 *   per unit of C = alpha / (1 - alpha / 2). A shared draw below `overrule[0]` takes the vertex
 *   from outside the set, and one below `overrule[1]` leaves it out from within. Both are 0 for a
 *   pair that tosses its own coin.
 * Terms: cost and budget as lines in p = y_uvw. They are those of independent coins, plus what
 *   sharing adds to the chance that both of a pivot's pairs join. */
#define DEFINE_TRIANGLE(Real, Side, Terms, prefix)                                                 \
    typedef struct {                                                                               \
        Real y, plus, join, lean, lean_y, budget, overrule[2];                                     \
    } Side;                                                                                        \
    typedef struct {                                                                               \
        Real cost, cost_slope, budget, budget_slope;                                               \
    } Terms;                                                                                       \
    KERNEL_FUNCTION void prefix##add_pivot(Terms *terms, Real either, Real both, Real both_slope,  \
                                           Side opposite) {                                        \
        const Real weight = 1 - 3 * opposite.plus;                                                 \
        terms->cost += opposite.plus * either + weight * both;                                     \
        terms->cost_slope += weight * both_slope;                                                  \
        terms->budget += opposite.budget * (either - both);                                        \
        terms->budget_slope -= opposite.budget * both_slope;                                       \
    }                                                                                              \
    KERNEL_FUNCTION void prefix##add_coins(Terms *terms, Side a, Side b, Side opposite) {          \
        prefix##add_pivot(terms, a.join + b.join, a.join * b.join - a.lean_y * b.lean_y,           \
                          a.lean * b.lean, opposite);                                              \
    }                                                                                              \
    KERNEL_FUNCTION void prefix##add_sharing(Terms *terms, Side a, Side b, Side opposite) {        \
        const Real neither = DRAW_COVARIANCE(a.overrule[0], b.overrule[0]),                        \
                   only_a = DRAW_COVARIANCE(a.overrule[1], b.overrule[0]),                         \
                   only_b = DRAW_COVARIANCE(a.overrule[0], b.overrule[1]),                         \
                   together = DRAW_COVARIANCE(a.overrule[1], b.overrule[1]);                       \
        prefix##add_pivot(terms, 0, (1 - a.y - b.y) * neither - a.y * only_a - b.y * only_b,       \
                          neither + only_a + only_b + together, opposite);                         \
    }                                                                                              \
    KERNEL_FUNCTION Terms prefix##triangle_terms(Side a, Side b, Side c, bool with_sharing) {      \
        Terms terms = {0, 0, 0, 0};                                                                \
        prefix##add_coins(&terms, a, b, c);                                                        \
        prefix##add_coins(&terms, a, c, b);                                                        \
        prefix##add_coins(&terms, b, c, a);                                                        \
        if (with_sharing) {                                                                        \
            prefix##add_sharing(&terms, a, b, c);                                                  \
            prefix##add_sharing(&terms, a, c, b);                                                  \
            prefix##add_sharing(&terms, b, c, a);                                                  \
        }                                                                                          \
        return terms;                                                                              \
    }

DEFINE_TRIANGLE(double, Side, Terms, )
DEFINE_TRIANGLE(float, QuickSide, QuickTerms, quick_)

enum { SIDE_FIELDS = 8 };
#define FIELDS_OF_SIDE(side)                                                                       \
    {                                                                                              \
        (side).y, (side).plus, (side).join, (side).lean, (side).lean_y, (side).budget,             \
            (side).overrule[0], (side).overrule[1]                                                 \
    }

/* A triangle is feasible when p lies between these. */
#define LEAST_P(a, b, c) GREATER(GREATER(GREATER((a) + (b), (a) + (c)), (b) + (c)) - 1, 0)
#define MOST_P(a, b, c) LESSER(LESSER(a, b), c)
