/* The table of all triangles over a list of sample points, in single precision. */
#pragma once

#include "kernel/triangle.h"

enum { LATTICE_PADDING = 32 };

/* Points come in groups, each of one sign and one piece of the rule, with y falling. */
typedef struct {
    int32_t points, stride, groups;
    int32_t *group_start;
    float *fields; /* SIDE_FIELDS rows of `stride`, which is points rounded up to the padding */
    /* NULL, or two symmetric tables of `points` rows: what a proof charges a pivot with these two
     * pairs, as a line in p. The charges count as cost. */
    float *charges;
    float scale; /* C */
    bool shares_draw;
    bool all_thirds; /* otherwise only k >= j, which still meets every triangle once */
    /* Out, at table_index(i, group, j) for j >= i: over the third points k of the group, the
     * largest cost / budget (or 0) and the least slack (or NO_SLACK). */
    float *ratio, *slack;
} Lattice;

#define NO_SLACK 1e30F
#define LATTICE_TOLERANCE 1e-6F

KERNEL_FUNCTION size_t table_index(const Lattice *lattice, int32_t i, int32_t group, int32_t j) {
    return ((size_t)i * (size_t)lattice->groups + (size_t)group) * (size_t)lattice->stride +
           (size_t)j;
}

KERNEL_FUNCTION QuickSide lattice_side(const float *fields, int32_t stride, int32_t point) {
    const float *at = fields + point;
    const size_t step = (size_t)stride;
    const QuickSide side = {at[0],
                            at[step],
                            at[2 * step],
                            at[3 * step],
                            at[4 * step],
                            at[5 * step],
                            {at[6 * step], at[7 * step]}};
    return side;
}

typedef struct {
    float constant, slope;
} Charge;

KERNEL_FUNCTION Charge lattice_charge(const Lattice *lattice, int32_t i, int32_t j, int32_t k) {
    const size_t stride = (size_t)lattice->stride, ij = i * stride + j, ik = i * stride + k,
                 kj = k * stride + j;
    const float *constant = lattice->charges, *slope = constant + stride * (size_t)lattice->points;
    const Charge charge = {constant[ij] + constant[ik] + constant[kj],
                           slope[ij] + slope[ik] + slope[kj]};
    return charge;
}

/* The tolerance keeps rounding noise out of the ratio where cost and budget both vanish. */
KERNEL_FUNCTION void tabulate_triangle(QuickSide a, QuickSide b, QuickSide c, Charge charge,
                                       float scale, bool shares_draw, bool wanted, float *ratio,
                                       float *slack) {
    QuickTerms terms = quick_triangle_terms(a, b, c, shares_draw);
    terms.cost += charge.constant;
    terms.cost_slope += charge.slope;
    const float low = LEAST_P(a.y, b.y, c.y), high = MOST_P(a.y, b.y, c.y);
    const float low_cost = terms.cost + low * terms.cost_slope,
                high_cost = terms.cost + high * terms.cost_slope;
    const float low_budget = terms.budget + low * terms.budget_slope,
                high_budget = terms.budget + high * terms.budget_slope;
    const bool low_is_worse = low_cost * high_budget > high_cost * low_budget;
    const float cost = low_is_worse ? low_cost : high_cost,
                budget = low_is_worse ? low_budget : high_budget;
    const float own_ratio =
        (cost - LATTICE_TOLERANCE) / GREATER(budget, LATTICE_TOLERANCE * LATTICE_TOLERANCE);
    const float own_slack = LESSER(scale * low_budget - low_cost, scale * high_budget - high_cost);
    const bool counts = wanted & (low <= high + LATTICE_TOLERANCE);
    const float old_ratio = *ratio, old_slack = *slack;
    *ratio = (counts & (own_ratio > old_ratio)) ? own_ratio : old_ratio;
    *slack = (counts & (own_slack < old_slack)) ? own_slack : old_slack;
}

/* One entry of the table, by the plain loop. */
KERNEL_FUNCTION void tabulate_entry(const Lattice *lattice, int32_t i, int32_t group, int32_t j) {
    const QuickSide a = lattice_side(lattice->fields, lattice->stride, i),
                    b = lattice_side(lattice->fields, lattice->stride, j);
    float ratio = 0, slack = NO_SLACK;
    for (int32_t k = GREATER(lattice->group_start[group], lattice->all_thirds ? 0 : j);
         k < lattice->group_start[group + 1]; k++) {
        const float y = lattice->fields[k];
        const Charge none = {0, 0};
        if (LEAST_P(a.y, b.y, y) <= MOST_P(a.y, b.y, y) + LATTICE_TOLERANCE)
            tabulate_triangle(a, b, lattice_side(lattice->fields, lattice->stride, k),
                              lattice->charges ? lattice_charge(lattice, i, j, k) : none,
                              lattice->scale, lattice->shares_draw, true, &ratio, &slack);
    }
    lattice->ratio[table_index(lattice, i, group, j)] = ratio;
    lattice->slack[table_index(lattice, i, group, j)] = slack;
}
