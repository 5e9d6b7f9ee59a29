/* A ratio's certificate, in exact numbers. docs/analysis.md gives the argument. */
#pragma once

#include "model/rule.h"
#include "verify/polynomial.h"
#include "verify/verify.h"

enum { MAX_RULE_DEGREE = 8, MAX_CLAIM_INTERVALS = 100 };
enum { COVARIANCE_DUAL, FREQUENCY_DUAL, DUALS };

typedef struct {
    mpq_t from, to;
    bool includes_to;
    Polynomial chance;
} ExactPiece;

typedef struct {
    mpq_t alpha;
    Rule *rule;
    ExactPiece *pieces[CURVES]; /* as many as the rule's curve has */
    int intervals;
    mpq_t *grid, *dual[DUALS];
    const json_t *cells;
} RatioClaim;

/* Reads the claim, and checks that the rule's pieces tile [0, 1]. Always call ratio_claim_free().
 */
Status ratio_claim_read(Checker *checker, const json_t *certificate, RatioClaim *claim);
void ratio_claim_free(RatioClaim *claim);
