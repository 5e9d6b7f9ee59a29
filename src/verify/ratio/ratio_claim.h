/* A ratio's certificate, in exact numbers. docs/proof.md gives the argument. */
#pragma once

#include "model/rule.h"
#include "verify/checker.h"
#include "verify/ratio/polynomial.h"

enum {
    MAX_RULE_DEGREE = 8,
    MAX_CLAIM_INTERVALS = 100,
    MAX_KERNEL_DEGREE = 12,
    MAX_KERNEL_ORDER = 100
};
enum { COVARIANCE_DUAL, FREQUENCY_DUAL, DUALS };

typedef struct {
    mpq_t from, to;
    bool includes_to;
    Polynomial chance;
} ExactPiece;

/* Breakpoints of x. */
typedef struct {
    int intervals;
    mpq_t *x;
} ExactGrid;

/* K(a, b) is the sum of matrix(i, j) f_i(a) f_j(b). In a certificate of cells, f_i is 1 on
 * interval i and 0 elsewhere, and is not stored. */
typedef struct {
    int order;
    mpq_t *matrix;
    Polynomial *functions[2]; /* by sign, then at interval * order + i */
} ExactKernel;

typedef struct {
    mpq_t alpha;
    Rule *rule;
    ExactPiece *pieces[CURVES]; /* as many as the rule's curve has */
    ExactGrid grid[2];          /* for -edges and +edges */
    ExactKernel dual[DUALS];
    const json_t *cells; /* NULL in a pointwise certificate */
} RatioClaim;

/* Reads the claim, and checks that the rule's pieces tile [0, 1]. Always call ratio_claim_free().
 */
Status ratio_claim_read(Checker *checker, const json_t *certificate, RatioClaim *claim);
void ratio_claim_free(RatioClaim *claim);
