/* The named pivot rules written out again, and one pivot step by enumeration. */
#pragma once

#include "support.h"

enum { SHARED_RULE = 6, FINER_RULE = 7 };

/* `rule` indexes RULE_NAMES. */
static inline double chance_by_the_book(int rule, bool plus, bool in_set, double x) {
    const double y = 1 - x;
    if (rule == FINER_RULE) {
        static const double KNOTS[3][18][2] = {{{0, 1},
                                                {0.2, 0.98},
                                                {0.4, 0.87},
                                                {0.5, 0.774},
                                                {0.6, 0.61},
                                                {0.7, 0.4807},
                                                {0.8, 0.2839},
                                                {0.9, 0.1368},
                                                {0.95, 0.0716},
                                                {1, 0}},
                                               {{0, 1},
                                                {0.2, 1},
                                                {0.25, 0.951},
                                                {0.3, 0.646},
                                                {0.35, 0.4421},
                                                {0.375, 0.3412},
                                                {0.4, 0.261},
                                                {0.425, 0.1859},
                                                {0.4375, 0.1503},
                                                {0.45, 0.1218},
                                                {0.4625, 0.089},
                                                {0.475, 0.0582},
                                                {0.4875, 0.0288},
                                                {0.5, 0.0048},
                                                {0.5125, 0.0022},
                                                {0.525, 0.0009},
                                                {0.55, 0},
                                                {1, 0}},
                                               {{0, 1},
                                                {0.5, 1},
                                                {0.5125, 0.9805},
                                                {0.525, 0.957},
                                                {0.55, 0.9126},
                                                {0.575, 0.8849},
                                                {0.6, 0.8827},
                                                {0.65, 0.8827},
                                                {0.7, 1},
                                                {1, 1}}};
        const double(*knot)[2] = KNOTS[plus + (plus && in_set)];
        while (knot[1][0] < fmin(x, 1))
            knot++;
        return knot[0][1] +
               (knot[1][1] - knot[0][1]) * (x - knot[0][0]) / (knot[1][0] - knot[0][0]);
    }
    if (rule == SHARED_RULE) {
        static const double TWENTIETHS[3][22] = {
            {1,     0.995, 0.99, 0.985, 0.98,  0.9525, 0.925, 0.8975, 0.87, 0.822,
             0.774, 0.692, 0.61, 0.547, 0.484, 0.3955, 0.307, 0.2235, 0.14, 0.07},
            {1, 1, 1, 1, 1, 0.897, 0.633, 0.387, 0.246, 0.107, 0.007},
            {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0.917, 0.9, 0.9, 1, 1, 1, 1, 1, 1, 1, 1}};
        const int step = (int)(20 * x);
        const double *knot = &TWENTIETHS[plus + (plus && in_set)][step];
        return knot[0] + (knot[1] - knot[0]) * (20 * x - step);
    }
    if (rule == 5) {
        static const double TENTHS[3][12] = {
            {1, 0.96481, 0.95764, 0.91, 0.84, 0.75, 0.62322, 0.46598, 0.31731, 0.15081},
            {1, 1, 0.88454, 0.46662, 0.19601},
            {1, 1, 1, 1, 1, 1, 0.93375, 0.86609, 1, 1, 1, 1}};
        const int tenth = (int)(10 * x);
        const double *knot = &TENTHS[plus + (plus && in_set)][tenth];
        return knot[0] + (knot[1] - knot[0]) * (10 * x - tenth);
    }
    if (rule == 4)
        return !plus    ? fmin(1.5 * y, 2 * y - y * y)
               : in_set ? 1
                        : fmax(fmin(13.0 / 6 * (y - 0.5), 1), 0);
    if (!plus)
        return rule == 2 ? 1 - x * x : y;
    return x <= 0.4 ? 1 : rule == 1 || x <= 0.57 ? in_set : y;
}

/* The chance that the pivot takes exactly `taken` among the vertices of `among`. */
static inline double chance_of_taking(const Small *small, const SetList *z, int rule, int pivot,
                                      uint32_t among, uint32_t taken) {
    double total = 0, alone = 1;
    for (size_t s = 0; s <= z->sets.size; s++) {
        uint32_t members = s < z->sets.size ? 0 : 1U << pivot;
        for (int32_t i = 0; s < z->sets.size && i < z->sets.data[s].count; i++)
            members |= 1U << set_members(z, &z->sets.data[s])[i];
        double chance = !(members >> pivot & 1) ? 0
                        : s < z->sets.size      ? z->sets.data[s].weight
                                                : alone;
        alone -= chance;
        /* The shared draws that give the +neighbours their fates form an interval. */
        double least_draw = 0, most_draw = 1;
        for (int v = 0; v < small->n; v++) {
            if (!(among >> v & 1))
                continue;
            const double join = chance_by_the_book(rule, small->plus[pivot][v], members >> v & 1,
                                                   1 - weight_together(z, pivot, v, v));
            const bool in_set = members >> v & 1, joins = taken >> v & 1;
            const double threshold = in_set ? 1 - join : join;
            if (rule < SHARED_RULE || !small->plus[pivot][v])
                chance *= joins ? join : 1 - join;
            else if (joins == in_set)
                least_draw = fmax(least_draw, threshold);
            else
                most_draw = fmin(most_draw, threshold);
        }
        total += chance * fmax(most_draw - least_draw, 0);
    }
    return total;
}
