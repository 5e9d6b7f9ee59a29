/* Counts an instance's triangles by cell, with their cost and budget.
 *
 * A pair is listed if it is a +edge or has y > 0. Only triangles with two or three listed pairs
 * have cost or budget, and each is a wedge. Sums are in fixed point, so their order is immaterial.
 */
#pragma once

#include "kernel/triangle.h"

#define CENSUS_ARRAYS(X, census)                                                                   \
    X(int64_t, arc_start, (census)->n + 1)                                                         \
    X(int32_t, arc_to, (census)->arcs) /* ascending in each row */                                 \
    X(int32_t, arc_interval, (census)->arcs)                                                       \
    X(Side, arc_side, (census)->arcs)                                                              \
    X(int32_t, entry_start, (census)->n + 1)                                                       \
    X(int32_t, entry_set, (census)->entries) /* ascending in each row */                           \
    X(double, entry_weight, (census)->entries)                                                     \
    X(Slab, slab, (census)->intervals *(census)->intervals *(census)->intervals)

/* The cells of one ascending triple of intervals: equal slices of its range of p. */
typedef struct {
    int32_t first, count;
    double least_p, slices_per_p;
} Slab;

typedef struct {
    int64_t count, cost, budget;
} Tally;

typedef struct {
    int32_t n, intervals, cells, entries;
    int64_t arcs;
#define X(type, name, length) type *name;
    CENSUS_ARRAYS(X, )
#undef X
    /* This batch has the wedges whose first arc is in a range, and no arc is first in more than
     * `longest` of them. */
    int64_t first_arc, end_arc;
    int32_t longest;
    uint64_t upload; /* see backend/interface.h */
    Tally *tally;    /* in and out, for each cell */
} Census;

#define TALLY_UNIT 0x1p-28

KERNEL_FUNCTION int32_t tail_of_arc(const Census *census, int64_t arc) {
    int32_t low = 0;
    for (int32_t high = census->n; high - low > 1;) {
        const int32_t middle = low + (high - low) / 2;
        if (census->arc_start[middle] <= arc)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The arc from u to v, or -1. */
KERNEL_FUNCTION int64_t find_listed(const Census *census, int32_t u, int32_t v) {
    int64_t low = census->arc_start[u], high = census->arc_start[u + 1];
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (census->arc_to[middle] == v)
            return middle;
        if (census->arc_to[middle] < v)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

KERNEL_FUNCTION double triple_weight(const Census *census, int32_t u, int32_t v, int32_t w) {
    const int32_t *set = census->entry_set, *start = census->entry_start;
    double p = 0;
    for (int32_t i = start[u], j = start[v], k = start[w];
         i < start[u + 1] && j < start[v + 1] && k < start[w + 1];) {
        const int32_t least = LESSER(LESSER(set[i], set[j]), set[k]);
        p += set[i] == set[j] && set[j] == set[k] ? census->entry_weight[i] : 0;
        i += set[i] == least;
        j += set[j] == least;
        k += set[k] == least;
    }
    return p;
}

typedef struct {
    Side third;
    double p;
    int32_t cell; /* -1 if the triangle is counted at another centre */
} Wedge;

/* The wedge of two arcs of u, first < second. A closed one belongs to its least vertex. */
KERNEL_FUNCTION Wedge find_wedge(const Census *census, int32_t u, int64_t first, int64_t second) {
    const int32_t v = census->arc_to[first], w = census->arc_to[second];
    const int64_t closing = find_listed(census, v, w);
    Wedge wedge = {{0, 0, 0, 0, 0, 0, {0, 0}}, 0, -1};
    if (closing >= 0 && v < u)
        return wedge;
    if (closing >= 0)
        wedge.third = census->arc_side[closing];
    if (MOST_P(census->arc_side[first].y, census->arc_side[second].y, wedge.third.y) > 0)
        wedge.p = triple_weight(census, u, v, w);
    const int32_t a = census->arc_interval[first], b = census->arc_interval[second];
    const int32_t c = closing < 0 ? census->intervals - 1 : census->arc_interval[closing];
    const int32_t low = LESSER(LESSER(a, b), c), high = GREATER(GREATER(a, b), c);
    const Slab slab =
        census->slab[(low * census->intervals + a + b + c - low - high) * census->intervals + high];
    const double slice = (wedge.p - slab.least_p) * slab.slices_per_p;
    wedge.cell = slab.first + (int32_t)GREATER(LESSER(slice, slab.count - 1), 0);
    return wedge;
}

KERNEL_FUNCTION Tally tally_triangle(Side a, Side b, Side c, double p) {
    const Terms terms = triangle_terms(a, b, c, true);
    const Tally tally = {1, (int32_t)((terms.cost + p * terms.cost_slope) / TALLY_UNIT + 0.5),
                         (int32_t)((terms.budget + p * terms.budget_slope) / TALLY_UNIT + 0.5)};
    return tally;
}

KERNEL_FUNCTION void add_tally(Tally *sum, Tally more) {
    sum->count += more.count;
    sum->cost += more.cost;
    sum->budget += more.budget;
}
