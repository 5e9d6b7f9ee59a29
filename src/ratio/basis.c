/* Bernstein polynomials on pieces of [0, 1], joined wherever the rule is continuous. */
#include "ratio/basis.h"

#include <math.h>

/* The SDP's time grows with the sixth power of the number of functions. */
enum { WANTED_FUNCTIONS = 30, MAX_FUNCTIONS = MAX_KERNEL_ORDER, MAX_CHOSEN_DEGREE = 8 };

static bool is_continuous(const Band *left, const Band *right) {
    const Side a = band_side(left, left->to), b = band_side(right, right->from);
    return fabs(a.join - b.join) + fabs(a.lean - b.lean) < 1e-9;
}

static Status cut_pieces(Prover *prover, bool is_piecewise) {
    const Bands *bands = &prover->table.bands;
    for (const Band *band = bands->data; band < bands->data + bands->size; band++) {
        const bool is_first = band == bands->data || band[-1].plus != band->plus;
        if (is_first || (is_piecewise && band->to > band->from && band->from > 0))
            TRY(check_memory(prover->context,
                             VECTOR_PUSH(prover->pieces, (BasisPiece){band->plus, band->from})));
        BasisPiece *piece = &prover->pieces.data[prover->pieces.size - 1];
        piece->to = band->to;
        piece->end = band->inside->to == band->to ? &band->inside->high : &band->outside->high;
        TRY(check_memory(prover->context,
                         VECTOR_PUSH(prover->piece_of_band, (int32_t)prover->pieces.size - 1)));
    }
    return CCLP_OK;
}

/* Slack vanishes on integral triangles, so the kernels must too. At +edges near x = 0 it vanishes
 * to second order, and the frequency kernel has no covariance to make up the difference. */
static void number_functions(Prover *prover, int dual) {
    const int32_t *piece_of = prover->piece_of_band.data;
    for (size_t band = 0; band < prover->table.bands.size; band++) {
        if (band && piece_of[band] == piece_of[band - 1])
            continue;
        BasisPiece *piece = &prover->pieces.data[piece_of[band]];
        for (int k = 0; k <= prover->degree; k++) {
            const bool vanishes =
                (piece->from == 0 && k <= (dual == FREQUENCY_DUAL && piece->plus)) ||
                (piece->to == 1 && k == prover->degree);
            const bool is_shared =
                k == 0 && piece->from > 0 &&
                is_continuous(&prover->table.bands.data[band - 1], &prover->table.bands.data[band]);
            piece->function[dual][k] = vanishes    ? -1
                                       : is_shared ? piece[-1].function[dual][prover->degree]
                                                   : prover->order[dual]++;
        }
    }
}

Status start_basis(Prover *prover, bool is_piecewise, int degree) {
    TRY(cut_pieces(prover, is_piecewise));
    const int chosen = WANTED_FUNCTIONS / (int)MAX(prover->pieces.size, 1);
    prover->degree =
        degree ? MAX(degree, is_piecewise ? 1 : 2) : MIN(MAX(chosen, 2), MAX_CHOSEN_DEGREE);
    for (int dual = 0; dual < DUALS; dual++) {
        number_functions(prover, dual);
        if (prover->order[dual] > MAX_FUNCTIONS)
            return fail(prover->context, CCLP_ERROR_INPUT,
                        "this basis has %d functions, and the limit is %d; lower --kernel-degree, "
                        "or give --basis polynomial",
                        prover->order[dual], MAX_FUNCTIONS);
        prover->matrix[dual] =
            ARENA_NEW(&prover->arena, double, prover->order[dual] * prover->order[dual]);
    }
    return check_memory(prover->context, !prover->arena.failed);
}

BasisValues basis_at(const Prover *prover, int dual, Point point) {
    const BasisPiece *piece = &prover->pieces.data[prover->piece_of_band.data[point.band]];
    const double t = (point.x - piece->from) / (piece->to - piece->from);
    BasisValues at = {piece->function[dual], {1}};
    for (int degree = 1; degree <= prover->degree; degree++)
        for (int k = degree; k >= 0; k--)
            at.value[k] = (1 - t) * at.value[k] + (k ? t * at.value[k - 1] : 0);
    return at;
}

double kernel_between(const Prover *prover, int dual, const BasisValues *a, const BasisValues *b) {
    double sum = 0;
    for (int i = 0; i <= prover->degree; i++)
        for (int j = 0; a->function[i] >= 0 && j <= prover->degree; j++)
            if (b->function[j] >= 0)
                sum += a->value[i] * b->value[j] *
                       prover->matrix[dual][a->function[i] * prover->order[dual] + b->function[j]];
    return sum;
}

static BasisValues basis_of_pair(const Prover *prover, int dual, bool plus, double x) {
    const Band *bands = prover->table.bands.data;
    int32_t band = 0;
    while (bands[band].plus != plus || bands[band].to < x)
        band++;
    return basis_at(prover, dual, (Point){band, x});
}

void sample_kernel(const Prover *prover, int dual, bool row_plus, bool column_plus, int count,
                   double *values) {
    for (int row = 0; row < count; row++)
        for (int column = 0; column < count; column++) {
            const BasisValues a = basis_of_pair(prover, dual, row_plus, (row + 0.5) / count),
                              b = basis_of_pair(prover, dual, column_plus, (column + 0.5) / count);
            values[row * count + column] = kernel_between(prover, dual, &a, &b);
        }
}
