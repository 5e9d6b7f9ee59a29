/* A lower bound on the slack of the feasible triangles in a cell.
 *
 * Each interval is cut into short chords, along which a Side is linear up to a known error. Slack
 * is then multilinear over a box of three chords and the range of p, so at any point it is a
 * mixture of its values at the 16 corners. Minimising over the mixtures whose mean is a feasible
 * triangle is a small LP, and any multipliers for its constraints give a valid bound. */
#pragma once

#include "kernel/triangle.h"

typedef struct {
    Side end[2];
    double error; /* the most that straightening this side can change a triangle's slack */
    bool shares_draw;
} Chord;

typedef struct {
    int32_t interval[3];
    double p[2];
} Cell;

typedef struct {
    int32_t intervals, cells;
    int32_t *chord_start; /* of each interval; its chords have both signs */
    Chord *chords;
    Cell *cell;
    double scale;  /* C */
    double *bound; /* out; NO_TRIANGLE for an empty cell */
} CellBatch;

enum { CORNERS = 16, FACETS = 6, MULTIPLIER_PIVOTS = 12 };
#define NO_TRIANGLE 1e30
#define CELL_TOLERANCE 1e-9

/* Facets 0 to 2 say p <= y, and 3 to 5 that p is at least the sum of two y's less 1. */
KERNEL_FUNCTION double facet_value(int facet, const double y[3], double p) {
    const double own = facet % 3 == 0 ? y[0] : facet % 3 == 1 ? y[1] : y[2];
    return CELL_TOLERANCE + (facet < 3 ? own - p : p + 1 - (y[0] + y[1] + y[2] - own));
}

/* The corners of a box: the bits of a corner's number choose an end of each y, and then of p. */
typedef struct {
    double y[3][2], p[2], slack[CORNERS];
} CornerBox;

/* A mix of the facets is affine in y and p, so it is a sum of one term for each bit of a corner. */
KERNEL_FUNCTION void mix_facets(const CornerBox *box, const double weight[FACETS],
                                double values[CORNERS]) {
    const double upper = weight[0] + weight[1] + weight[2],
                 lower = weight[3] + weight[4] + weight[5],
                 constant = CELL_TOLERANCE * (upper + lower) + lower;
    for (int corner = 0; corner < CORNERS; corner++) {
        values[corner] = constant + (lower - upper) * box->p[corner >> 3];
        for (int side = 0; side < 3; side++)
            values[corner] +=
                (weight[side] + weight[3 + side] - lower) * box->y[side][corner >> side & 1];
    }
}

/* A row of the tableau is held as the mix of the first rows that it is: a weight for each facet,
 * and one for the sum of the corners' weights. Returns its right side. */
KERNEL_FUNCTION double right_side(const double row[FACETS + 1], const double at_least[FACETS]) {
    double sum = row[FACETS];
    for (int f = 0; f < FACETS; f++)
        sum += row[f] * at_least[f];
    return sum;
}

/* The dual simplex method over the corners' weights, from the least corner, in its revised form.
 * Returns the Lagrangian bound at its last multipliers. */
KERNEL_FUNCTION double constrained_minimum(const CornerBox *box, int least) {
    double rows[FACETS + 1][FACETS + 1], multiplier[FACETS], at_least[FACETS], entry[CORNERS],
        mixed[CORNERS];
    const double y[3] = {box->y[0][least & 1], box->y[1][least >> 1 & 1],
                         box->y[2][least >> 2 & 1]};
    for (int row = 0; row <= FACETS; row++)
        for (int f = 0; f <= FACETS; f++)
            rows[row][f] = row == f;
    for (int f = 0; f < FACETS; f++) {
        at_least[f] = facet_value(f, y, box->p[least >> 3]);
        multiplier[f] = 0;
    }
    double level =
        -box->slack[least]; /* a corner's reduced cost is its slack plus this, less the mix */
    KEEP_ROLLED
    for (int pivot = 0; pivot < MULTIPLIER_PIVOTS; pivot++) {
        double out[FACETS + 1], lowest = -CELL_TOLERANCE;
        int leaving = -1, entering = -1;
        KEEP_ROLLED
        for (int row = 0; row <= FACETS; row++) {
            const double value = right_side(rows[row], at_least);
            leaving = value < lowest ? row : leaving;
            lowest = LESSER(lowest, value);
        }
        if (leaving < 0)
            break;
        for (int f = 0; f <= FACETS; f++)
            out[f] = rows[leaving][f];
        mix_facets(box, out, entry);
        mix_facets(box, multiplier, mixed);
        double pivot_entry = 0, pivot_cost = 0;
        for (int c = 0; c < CORNERS + FACETS; c++) {
            const double own = c < CORNERS ? lowest - entry[c] : out[c - CORNERS],
                         cost = c < CORNERS ? box->slack[c] + level - mixed[c]
                                            : multiplier[c - CORNERS];
            if (own < -CELL_TOLERANCE && (entering < 0 || cost * pivot_entry > pivot_cost * own)) {
                entering = c;
                pivot_entry = own;
                pivot_cost = cost;
            }
        }
        /* If no mixture is feasible, then far along this ray the bound exceeds any slack. */
        const double step = entering < 0 ? 1e6 : -pivot_cost / pivot_entry;
        for (int f = 0; f < FACETS; f++)
            multiplier[f] += step * out[f];
        level += step * lowest;
        if (entering < 0)
            break;
        const double ends[3] = {box->y[0][entering & 1], box->y[1][entering >> 1 & 1],
                                box->y[2][entering >> 2 & 1]};
        double column[FACETS];
        for (int f = 0; f < FACETS; f++)
            column[f] = entering < CORNERS
                            ? at_least[f] - facet_value(f, ends, box->p[entering >> 3 & 1])
                            : f == entering - CORNERS;
        KEEP_ROLLED
        for (int row = 0; row <= FACETS; row++) {
            const double own = right_side(rows[row], column) -
                               (entering < CORNERS ? 0 : rows[row][FACETS]),
                         factor = (own - (row == leaving)) / pivot_entry;
            for (int f = 0; f <= FACETS; f++)
                rows[row][f] -= factor * out[f];
        }
    }
    for (int f = 0; f < FACETS; f++)
        multiplier[f] = GREATER(multiplier[f], 0);
    mix_facets(box, multiplier, mixed);
    double bound = NO_TRIANGLE;
    for (int c = 0; c < CORNERS; c++)
        bound = LESSER(bound, box->slack[c] - mixed[c]);
    return GREATER(bound, box->slack[least]);
}

/* A shared draw makes slack one of several multilinear functions, by which of two thresholds is the
 * lesser. Each corner gets the worst of those that occur in the box. This adds what one pivot's
 * sharing is worth at a corner, for both ends of p. `worth` is the slack for a unit of the chance
 * that both join. */
KERNEL_FUNCTION void add_least_sharing(const Chord *a, int end_a, const Chord *b, int end_b,
                                       double worth, const double p[2], double slack[2]) {
    KEEP_ROLLED
    for (int in_set = 0; in_set < 4 && a->shares_draw && b->shares_draw; in_set++) {
        const int has_a = in_set & 1, has_b = in_set >> 1;
        const double own_a = a->end[end_a].overrule[has_a], far_a = a->end[!end_a].overrule[has_a],
                     own_b = b->end[end_b].overrule[has_b], far_b = b->end[!end_b].overrule[has_b];
        const bool a_is_below = GREATER(own_a, far_a) <= LESSER(own_b, far_b) + CELL_TOLERANCE,
                   b_is_below = GREATER(own_b, far_b) <= LESSER(own_a, far_a) + CELL_TOLERANCE;
        const double first = (b_is_below ? own_b : own_a) - own_a * own_b,
                     second = a_is_below && !b_is_below ? first : own_b - own_a * own_b;
        const double y_a = a->end[end_a].y, y_b = b->end[end_b].y;
        for (int end = 0; end < 2; end++) {
            /* The chance of this case, negated where only one pair is in the set. */
            const double weight = worth * (p[end] + (in_set == 0   ? 1 - y_a - y_b
                                                     : in_set == 1 ? -y_a
                                                     : in_set == 2 ? -y_b
                                                                   : 0));
            slack[end] += LESSER(weight * first, weight * second);
        }
    }
}

KERNEL_FUNCTION double worth_of_both(Side opposite, double scale) {
    return 3 * opposite.plus - 1 - scale * opposite.budget;
}

/* The lesser of `known` and the bound for one box. */
KERNEL_FUNCTION double bound_box(const Chord *a, const Chord *b, const Chord *c,
                                 const double p_range[2], double scale, double known) {
    const double p[2] = {GREATER(p_range[0], LEAST_P(a->end[1].y, b->end[1].y, c->end[1].y)),
                         LESSER(p_range[1], MOST_P(a->end[0].y, b->end[0].y, c->end[0].y))};
    if (p[0] > p[1] + CELL_TOLERANCE)
        return known;
    CornerBox box = {
        {{a->end[0].y, a->end[1].y}, {b->end[0].y, b->end[1].y}, {c->end[0].y, c->end[1].y}},
        {p[0], p[1]},
        {0}};
    double *slack = box.slack;
    for (int i = 0; i < CORNERS / 2; i++) {
        const int end_a = i & 1, end_b = i >> 1 & 1, end_c = i >> 2;
        const Terms terms = triangle_terms(a->end[end_a], b->end[end_b], c->end[end_c], false);
        const double level = scale * terms.budget - terms.cost,
                     slope = scale * terms.budget_slope - terms.cost_slope;
        double own[2] = {level + p[0] * slope, level + p[1] * slope};
        add_least_sharing(a, end_a, b, end_b, worth_of_both(c->end[end_c], scale), p, own);
        add_least_sharing(a, end_a, c, end_c, worth_of_both(b->end[end_b], scale), p, own);
        add_least_sharing(b, end_b, c, end_c, worth_of_both(a->end[end_a], scale), p, own);
        slack[i] = own[0];
        slack[i + CORNERS / 2] = own[1];
    }
    int least = 0;
    for (int i = 1; i < CORNERS; i++)
        least = slack[i] < slack[least] ? i : least;
    const double error = a->error + b->error + c->error;
    if (slack[least] - error >= known)
        return known;
    const double bound = constrained_minimum(&box, least) - error;
    return LESSER(bound, known);
}

/* Bounds the boxes first, first + step, ... of a cell. */
KERNEL_FUNCTION double bound_cell(const CellBatch *batch, int32_t index, int32_t first,
                                  int32_t step) {
    const Cell cell = batch->cell[index];
    const Chord *chords[3];
    int32_t count[3];
    for (int side = 0; side < 3; side++) {
        chords[side] = batch->chords + batch->chord_start[cell.interval[side]];
        count[side] =
            batch->chord_start[cell.interval[side] + 1] - batch->chord_start[cell.interval[side]];
    }
    double bound = NO_TRIANGLE;
    for (int64_t box = first; box < (int64_t)count[0] * count[1] * count[2]; box += step)
        bound = bound_box(chords[0] + box % count[0], chords[1] + box / count[0] % count[1],
                          chords[2] + box / count[0] / count[1], cell.p, batch->scale, bound);
    return bound;
}
