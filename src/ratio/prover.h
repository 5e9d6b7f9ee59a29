/* The search for a pointwise certificate, in floating point. docs/proof.md gives the inequalities.
 * Nothing here is trusted: the checker of src/verify has the last word. */
#pragma once

#include "external/csdp.h"
#include "triangles/table.h"
#include "verify/ratio/ratio_claim.h"

/* A range of x on which the kernels are polynomials, for one sign. */
typedef struct {
    bool plus;
    double from, to;
    const Expression *end; /* `to`, exactly */
    /* The basis function of each Bernstein polynomial; -1 where the kernel must vanish. */
    int32_t function[DUALS][MAX_KERNEL_DEGREE + 1];
} BasisPiece;

/* A pair, by the band of the rule whose formulas it follows. */
typedef struct {
    int32_t band;
    double x;
} Point;

/* A triangle with p at one of its ends, or with one side, a pair. Each is a row of the SDP. */
typedef struct {
    Point point[3];
    int sides;
    bool is_upper;
    int idle_rounds;
    double weight; /* its multiplier in the last SDP; these add up to 1 */
} Witness;

typedef struct {
    Context *context;
    Backend *backend;
    TriangleTable table;
    int degree;
    VECTOR(BasisPiece) pieces;
    IntVector piece_of_band;
    int32_t order[DUALS];
    double *matrix[DUALS]; /* the kernels */
    double scale;          /* the C that the last SDP reached */
    VECTOR(Witness) witnesses;
    Arena arena;
} Prover;

/* True until the given share of the time limit has passed. */
static inline bool may_search(Context *context, double share) {
    return !should_stop(context) && elapsed_seconds(context) < share * context->options.time_limit;
}

/* Samples the rule, or another with the same bands. Always call prover_free(). */
Status prover_set_rule(Prover *prover, const Rule *rule, double step);
void prover_free(Prover *prover);
