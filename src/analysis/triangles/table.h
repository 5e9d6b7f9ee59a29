/* Cost against budget over sampled triangles: every multiple of the step, and both sides of each
 * of the rule's thresholds. A case is a triple of bands, or one band for a degenerate triangle. */
#pragma once

#include "analysis/triangles/sides.h"
#include "backend/backend.h"

typedef struct {
    int sides; /* 3, 1 if degenerate, or 0 if the case has no triangle */
    int32_t point[3];
    double p, cost, budget; /* the budget per unit of C */
} Sample;

typedef struct {
    Sample worst; /* of the largest cost / budget */
    double least_slack;
} TriangleCase;

typedef struct {
    Bands bands;
    Lattice lattice;
    double *x;
    Side *side;
    int32_t *band; /* of each point */
    VECTOR(TriangleCase) cases;
    Sample worst;
    Arena arena;
} TriangleTable;

/* Lays out the points. Always call table_free(). */
Status table_start(Context *context, const Rule *rule, double step, TriangleTable *table);
/* The same for a table that has its bands already, and nothing else. */
Status table_lay_out(Context *context, const Rule *rule, double step, TriangleTable *table);
/* Fills in the lattice and the cases, with slack at `alpha`. */
Status table_fill(Context *context, Backend *backend, double alpha, bool all_thirds,
                  TriangleTable *table);
void table_free(TriangleTable *table);

/* The least alpha at which the sample's budget covers its cost: from 1, up to 2 if none does. */
double sample_alpha(const Sample *sample);
double table_least_slack(const TriangleTable *table);
/* Writes the signs, such as "++-". Returns `text`. */
const char *sample_signs(const TriangleTable *table, const Sample *sample, char text[4]);
