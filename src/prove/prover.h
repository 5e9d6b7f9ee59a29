/* The search for a pointwise certificate, in floating point. docs/proof.md gives the inequalities.
 * Nothing here is trusted: the checker of src/verify has the last word. */
#pragma once

#include "analysis/csdp.h"
#include "analysis/table.h"
#include "verify/ratio_claim.h"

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

/* basis.c */
typedef struct {
    const int32_t *function;
    double value[MAX_KERNEL_DEGREE + 1];
} BasisValues;

/* Chooses the basis for the table's rule, and starts from kernels of zero. */
Status start_basis(Prover *prover, bool is_piecewise, int degree);
BasisValues basis_at(const Prover *prover, int dual, Point point);
double kernel_between(const Prover *prover, int dual, const BasisValues *a, const BasisValues *b);

/* witnesses.c */
typedef struct {
    double cost, budget;  /* the latter per unit of C */
    double covariance[3]; /* at the pivot opposite each side; a pair has one */
} Balance;

void witness_sides(const Prover *prover, const Witness *witness, Side sides[3]);
Balance witness_balance(const Witness *witness, const Side sides[3]);
/* Finds the least C at which the kernels hold on the sampled triangles, and keeps those that need
 * the most beyond `prover->scale` as witnesses. */
Status find_witnesses(Prover *prover, double *needed);

/* kernel_sdp.c */
/* A rule of linear pieces, by its chances at evenly spaced values of x. */
typedef struct {
    int pieces;
    double *chance; /* at kind * (pieces + 1) + knot */
    double *price;  /* holds a chance at 0 or 1 unless moving it pays */
    double radius;  /* how far one step may move a chance */
    Rule *rule;
} Knots;

/* These chances are forced, since near integral pairs the budget is too small for any other. */
static inline bool is_forced(const Knots *knots, int index) {
    const int kind = index / (knots->pieces + 1), knot = index % (knots->pieces + 1);
    return kind == CURVE_PLUS_IN ? knot <= 1
                                 : knot == knots->pieces || (kind == CURVE_PLUS_OUT && knot == 0);
}

/* Sets the kernels that need the least C on the witnesses. With `knots`, the table is of their
 * rule, and they move too. */
Status fit_kernels(Prover *prover, Knots *knots);

/* descent.c: between steps, the prover and any knots hold the best state so far. */
typedef struct {
    Prover *prover;
    Knots *knots; /* NULL if the rule is fixed */
    double *best, *proposal;
    double least; /* the C that the best state needs */
} Descent;

Status start_descent(Prover *prover, Knots *knots, Descent *descent);
Status descend(Descent *descent);

/* tuning.c */
/* Makes the prover's table that of the knots' rule. */
Status sample_knots(Prover *prover, Knots *knots);
Status tune_rule(Context *context, Backend *backend, const Rule *start, Rule **tuned);

/* certificate.c: rounds the kernels to short rationals, in the prover too. Leaves alpha unset. */
Status round_to_certificate(Prover *prover, const Rule *rule, json_t **certificate);

/* prove_job.c: samples the rule, or another with the same bands. Always call prover_free(). */
Status prover_set_rule(Prover *prover, const Rule *rule, double step);
void prover_free(Prover *prover);
