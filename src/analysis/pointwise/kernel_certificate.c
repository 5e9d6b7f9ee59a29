/* Turns the kernels into a certificate. Each is factored into a sum of squares first, so that
 * rounding the factors cannot cost it its positive semidefiniteness. */
#include "analysis/pointwise/search.h"

#include "base/json.h"

#include <math.h>

enum { DENOMINATOR = 1000000 };
static const double NEGLIGIBLE_PIVOT = 1e-5;

/* Pivoted Cholesky. Overwrites the matrix, and returns the number of factors. */
static int32_t factorise(double *matrix, int32_t order, double *factors) {
    for (int32_t rank = 0;; rank++) {
        int32_t pivot = 0;
        for (int32_t i = 0; i < order; i++)
            if (matrix[i * order + i] > matrix[pivot * order + pivot])
                pivot = i;
        if (rank == order || !(matrix[pivot * order + pivot] > NEGLIGIBLE_PIVOT))
            return rank;
        double *factor = factors + (size_t)rank * order;
        for (int32_t i = 0; i < order; i++)
            factor[i] = matrix[pivot * order + i] / sqrt(matrix[pivot * order + pivot]);
        for (int32_t i = 0; i < order * order; i++)
            matrix[i] -= factor[i / order] * factor[i % order];
    }
}

static json_t *describe_function(const Prover *prover, int dual, const double *factor, bool plus) {
    json_t *rows = json_array();
    for (const BasisPiece *piece = prover->pieces.data;
         piece < prover->pieces.data + prover->pieces.size; piece++) {
        if (piece->plus != plus)
            continue;
        json_t *row = json_array();
        for (int k = 0; k <= prover->degree; k++) {
            const long long whole = piece->function[dual][k] < 0
                                        ? 0
                                        : llround(factor[piece->function[dual][k]] * DENOMINATOR);
            row = append_or_drop(row, whole ? json_sprintf("%s%lld.%06lld", whole < 0 ? "-" : "",
                                                           llabs(whole) / DENOMINATOR,
                                                           llabs(whole) % DENOMINATOR)
                                            : json_string("0"));
        }
        rows = append_or_drop(rows, row);
    }
    return rows;
}

static json_t *round_kernel(Prover *prover, int dual) {
    const int32_t order = prover->order[dual];
    double *matrix = prover->matrix[dual],
           *factors = ARENA_NEW(&prover->arena, double, order *order);
    if (!factors)
        return NULL;
    const int32_t rank = factorise(matrix, order, factors);
    memset(matrix, 0, sizeof *matrix * order * order);
    json_t *identity = json_array(), *functions = json_array();
    for (int32_t r = 0; r < rank; r++) {
        double *factor = factors + (size_t)r * order;
        for (int32_t i = 0; i < order; i++)
            factor[i] = round(factor[i] * DENOMINATOR) / DENOMINATOR;
        for (int32_t i = 0; i < order * order; i++)
            matrix[i] += factor[i / order] * factor[i % order];
        json_t *row = json_array();
        for (int32_t column = 0; column < rank; column++)
            row = append_or_drop(row, json_string(column == r ? "1" : "0"));
        identity = append_or_drop(identity, row);
        functions = append_or_drop(
            functions, json_pack("{so so}", "plus", describe_function(prover, dual, factor, true),
                                 "minus", describe_function(prover, dual, factor, false)));
    }
    return json_pack("{so so}", "matrix", identity, "functions", functions);
}

static json_t *describe_grid(const Prover *prover, bool plus) {
    json_t *points = json_pack("[s]", "0");
    Polynomial end;
    polynomial_init(&end);
    for (const BasisPiece *piece = prover->pieces.data;
         piece < prover->pieces.data + prover->pieces.size; piece++) {
        char text[400];
        if (piece->end && polynomial_from_formula(&end, piece->end, 0))
            (void)gmp_snprintf(text, sizeof text, "%Qd", end.coefficient[0]);
        else
            (void)format_real(piece->to, text);
        if (piece->plus == plus)
            points = append_or_drop(points, json_string(text));
    }
    polynomial_clear(&end);
    return points;
}

Status round_to_certificate(Prover *prover, const Rule *rule, json_t **certificate) {
    char hash[HASH_TEXT_SIZE];
    json_t *lines = json_lines(rule->source);
    *certificate =
        json_pack("{ss si sn so ss s{so so} so so}", "format", POINTWISE_FORMAT, "version", 1,
                  "alpha", "rule", lines, "rule_hash", hash_lines(lines, hash), "grid", "plus",
                  describe_grid(prover, true), "minus", describe_grid(prover, false),
                  "covariance_dual", round_kernel(prover, COVARIANCE_DUAL), "frequency_dual",
                  round_kernel(prover, FREQUENCY_DUAL));
    return check_memory(prover->context, *certificate);
}
