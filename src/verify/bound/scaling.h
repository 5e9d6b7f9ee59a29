/* Turns a region's true weights into whole numbers, and an upper bound on their gain back into a
 * bound.
 *
 * Changing one pair of a clustering A, the reference, adds its weight to the cost if A has it
 * together, and takes it off otherwise. Suppose that each whole number, divided by the scale, is at
 * most the weight in the first case and at least the weight in the second, but for errors whose sum
 * is the loss. Then every clustering C has
 *
 *     cost(C) >= cost(A) - (gain(C) - gain(A)) / scale - loss,
 *
 * where gains are in the whole numbers. This holds for any reference, scale and cap. If only the
 * clusterings that agree with A on some pairs are in question, those pairs may weigh anything. */
#pragma once

#include "verify/bound/region.h"

/* A pair that is together in all those clusterings, or apart in all. */
typedef struct Decision {
    int32_t pair[2];
    bool is_together;
    int depth;
    const struct Decision *earlier;
} Decision;

typedef struct {
    const Decision *decisions; /* or NULL; the reference keeps them */
    const int32_t *reference;
    mpq_t scale;
    int64_t cap;       /* no pair resists a change by more units than this */
    bool is_in_binary; /* version 2 rounded each weight's double, which adds to the loss */

    Graph graph;   /* out */
    mpq_t at_zero; /* out: the bound, if no clustering gained anything */
} Scaling;

void scaling_init(Scaling *scaling, const int32_t *reference);
void scaling_free(Scaling *scaling);

/* These set the scale and the cap as version 2 implies them: without a reference, and with one. */
void choose_decimal_scale(const Instance *instance, Scaling *scaling);
Status choose_binary_scale(Checker *checker, const Instance *instance, int32_t reach,
                           Scaling *scaling);

Status scale_region(Checker *checker, const Region *region, Scaling *scaling);
void lower_bound_from_gain(const Scaling *scaling, Wide upper_bound, mpq_t bound);
