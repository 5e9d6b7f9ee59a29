/* The search for a pointwise certificate, in floating point. docs/proof.md gives the inequalities.
 * Nothing here is trusted: the checker of src/verify has the last word. */
#pragma once

#include "analysis/triangles/table.h"
#include "external/csdp.h"
#include "verify/ratio/ratio_claim.h"

/* A range of x on which the kernels are polynomials, for one sign. */
typedef struct {
    bool plus;
    double from, to;
    const Expression *end; /* `to`, exactly; NULL if that is the shortest decimal of `to` */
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

/* Where the pieces of the basis end: only at 1, at every knot of the rule, or where they are
 * needed. */
typedef enum { NO_KNOTS, ALL_KNOTS, REFINED_KNOTS } KnotChoice;

typedef struct {
    Context *context;
    Backend *backend;
    TriangleTable table;
    KnotChoice knot_choice;
    int degree;
    VECTOR(BasisPiece) pieces;
    IntVector piece_of_band;
    bool *starts_piece; /* of each band */
    int32_t order[DUALS];
    double *matrix[DUALS]; /* the kernels */
    double scale;          /* the C that the last SDP reached */
    VECTOR(Witness) witnesses;
    Arena arena;
} Prover;

/* Between these two, the job stops at a share of its time limit, which leaves the rest for later.
 */
static inline double begin_share(Context *context, double share) {
    const double whole = context->time_limit;
    context->time_limit *= share;
    return whole;
}

static inline void end_share(Context *context, double whole) {
    context->time_limit = whole;
    if (context->stop == STOP_TIME_LIMIT)
        context->stop = STOP_NONE;
}

/* Samples the rule, or another with the same bands. Always call prover_free(). */
Status prover_set_rule(Prover *prover, const Rule *rule, double step);
void prover_free(Prover *prover);
