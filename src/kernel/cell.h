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

/* The dual simplex method over the corners' weights, from the least corner. Returns the Lagrangian
 * bound at its last multipliers. */
KERNEL_FUNCTION double constrained_minimum(const double slack[CORNERS],
                                           double facets[FACETS][CORNERS], int least) {
    enum { COLUMNS = CORNERS + FACETS };
    double rows[FACETS + 2][COLUMNS + 1]; /* the facets, the sum of weights, the reduced costs */
    KEEP_ROLLED
    for (int row = 0; row < FACETS + 2; row++) {
        const double base = row < FACETS ? facets[row][least] : 0;
        for (int c = 0; c < CORNERS; c++)
            rows[row][c] = row < FACETS    ? base - facets[row][c]
                           : row == FACETS ? 1
                                           : slack[c] - slack[least];
        for (int f = 0; f < FACETS; f++)
            rows[row][CORNERS + f] = f == row;
        rows[row][COLUMNS] = row == FACETS ? 1 : base;
    }
    double *reduced = rows[FACETS + 1];
    for (int pivot = 0; pivot < MULTIPLIER_PIVOTS; pivot++) {
        int leaving = 0, entering = -1;
        for (int row = 1; row <= FACETS; row++)
            leaving = rows[row][COLUMNS] < rows[leaving][COLUMNS] ? row : leaving;
        double *row_out = rows[leaving];
        if (row_out[COLUMNS] > -CELL_TOLERANCE)
            break;
        for (int c = 0; c < COLUMNS; c++)
            if (row_out[c] < -CELL_TOLERANCE &&
                (entering < 0 || reduced[c] * row_out[entering] > reduced[entering] * row_out[c]))
                entering = c;
        if (entering < 0) {
            /* No mixture is feasible: far along this ray the bound exceeds any slack. */
            for (int f = 0; f < FACETS; f++)
                reduced[CORNERS + f] += 1e6 * row_out[CORNERS + f];
            break;
        }
        const double inverse = 1 / row_out[entering];
        for (int c = 0; c <= COLUMNS; c++)
            row_out[c] *= inverse;
        KEEP_ROLLED
        for (int row = 0; row < FACETS + 2; row++) {
            const double factor = row == leaving ? 0 : rows[row][entering];
            for (int c = 0; factor != 0 && c <= COLUMNS; c++)
                rows[row][c] -= factor * row_out[c];
        }
    }
    double bound = NO_TRIANGLE;
    KEEP_ROLLED
    for (int c = 0; c < CORNERS; c++) {
        double value = slack[c];
        for (int f = 0; f < FACETS; f++)
            value -= GREATER(reduced[CORNERS + f], 0) * facets[f][c];
        bound = LESSER(bound, value);
    }
    return GREATER(bound, slack[least]);
}

/* The lesser of `known` and the bound for one box. */
KERNEL_FUNCTION double bound_box(const Chord *a, const Chord *b, const Chord *c,
                                 const double p_range[2], double scale, double known) {
    const double p[2] = {GREATER(p_range[0], LEAST_P(a->end[1].y, b->end[1].y, c->end[1].y)),
                         LESSER(p_range[1], MOST_P(a->end[0].y, b->end[0].y, c->end[0].y))};
    if (p[0] > p[1] + CELL_TOLERANCE)
        return known;
    double slack[CORNERS], facets[FACETS][CORNERS];
    for (int i = 0; i < CORNERS / 2; i++) {
        const Terms terms = triangle_terms(a->end[i & 1], b->end[i >> 1 & 1], c->end[i >> 2]);
        const double level = scale * terms.budget - terms.cost,
                     slope = scale * terms.budget_slope - terms.cost_slope;
        slack[i] = level + p[0] * slope;
        slack[i + CORNERS / 2] = level + p[1] * slope;
    }
    int least = 0;
    for (int i = 1; i < CORNERS; i++)
        least = slack[i] < slack[least] ? i : least;
    const double error = a->error + b->error + c->error;
    if (slack[least] - error >= known)
        return known;
    for (int i = 0; i < CORNERS; i++) {
        const double y[3] = {a->end[i & 1].y, b->end[i >> 1 & 1].y, c->end[i >> 2 & 1].y};
        for (int f = 0; f < FACETS; f++)
            facets[f][i] = facet_value(f, y, p[i >> 3]);
    }
    const double bound = constrained_minimum(slack, facets, least) - error;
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
