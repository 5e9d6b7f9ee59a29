/* The cost that one pivot step incurs on a triangle, and the budget that it releases. */
#pragma once

#include "kernel/portable.h"

/* Defines, for one precision:
 *
 * Side: a pair as the analysis sees it. `plus` is 1 or 0; `join` is the chance to join a pivot at
 *   its other end; `lean` is how much likelier that is from within the pivot's set; `budget` is
 *   per unit of C = alpha / (1 - alpha / 2).
 * Terms: cost and budget as lines in p = y_uvw. */
#define DEFINE_TRIANGLE(Real, Side, Terms, triangle_terms)                                         \
    typedef struct {                                                                               \
        Real y, plus, join, lean, lean_y, budget;                                                  \
    } Side;                                                                                        \
    typedef struct {                                                                               \
        Real cost, cost_slope, budget, budget_slope;                                               \
    } Terms;                                                                                       \
    KERNEL_FUNCTION void triangle_terms##_add(Terms *terms, Side a, Side b, Side opposite) {       \
        const Real either = a.join + b.join, both = a.join * b.join - a.lean_y * b.lean_y;         \
        const Real both_slope = a.lean * b.lean, weight = 1 - 3 * opposite.plus;                   \
        terms->cost += opposite.plus * either + weight * both;                                     \
        terms->cost_slope += weight * both_slope;                                                  \
        terms->budget += opposite.budget * (either - both);                                        \
        terms->budget_slope -= opposite.budget * both_slope;                                       \
    }                                                                                              \
    KERNEL_FUNCTION Terms triangle_terms(Side a, Side b, Side c) {                                 \
        Terms terms = {0, 0, 0, 0};                                                                \
        triangle_terms##_add(&terms, a, b, c);                                                     \
        triangle_terms##_add(&terms, a, c, b);                                                     \
        triangle_terms##_add(&terms, b, c, a);                                                     \
        return terms;                                                                              \
    }

DEFINE_TRIANGLE(double, Side, Terms, triangle_terms)
DEFINE_TRIANGLE(float, QuickSide, QuickTerms, quick_triangle_terms)

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

/* A triangle is feasible when p lies between these. */
#define LEAST_P(a, b, c) GREATER(GREATER(GREATER((a) + (b), (a) + (c)), (b) + (c)) - 1, 0)
#define MOST_P(a, b, c) LESSER(LESSER(a, b), c)
