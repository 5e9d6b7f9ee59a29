/* Bernstein polynomials on pieces of [0, 1], joined wherever the rule is continuous. */
#include "analysis/pointwise/basis.h"

#include <math.h>

/* The SDP's time grows with the sixth power of the number of functions. */
enum {
    WANTED_FUNCTIONS = 30,
    REFINED_FUNCTIONS = 58,
    MAX_FUNCTIONS = MAX_KERNEL_ORDER,
    MAX_CHOSEN_DEGREE = 8
};
enum { KNOTS_PER_REFINEMENT = 4 };
static const double FIRST_WIDTH = 0.2; /* of a piece that is to be refined */

static bool is_continuous(const Band *left, const Band *right) {
    const Side a = band_side(left, left->to), b = band_side(right, right->from);
    return fabs(a.join - b.join) + fabs(a.lean - b.lean) < 1e-9;
}

static bool can_start_piece(const Band *band) {
    return band->to > band->from && band->from > 0;
}

static void choose_first_knots(Prover *prover) {
    const KnotChoice choice = prover->knot_choice;
    const Bands *bands = &prover->table.bands;
    double last_knot = 0;
    for (const Band *band = bands->data; band < bands->data + bands->size; band++) {
        const bool is_first = band == bands->data || band[-1].plus != band->plus;
        const bool is_knot = is_first || (choice != NO_KNOTS && can_start_piece(band) &&
                                          (choice == ALL_KNOTS || !is_continuous(band - 1, band) ||
                                           band->from - last_knot > FIRST_WIDTH - 1e-9));
        prover->starts_piece[band - bands->data] = is_knot;
        if (is_knot)
            last_knot = band->from;
    }
}

static Status cut_pieces(Prover *prover) {
    const Bands *bands = &prover->table.bands;
    prover->pieces.size = prover->piece_of_band.size = 0;
    for (const Band *band = bands->data; band < bands->data + bands->size; band++) {
        if (prover->starts_piece[band - bands->data])
            TRY(check_memory(prover->context,
                             VECTOR_PUSH(prover->pieces, (BasisPiece){band->plus, band->from})));
        BasisPiece *piece = &prover->pieces.data[prover->pieces.size - 1];
        piece->to = band->to;
        piece->end = band->inside->to == band->to    ? &band->inside->high
                     : band->outside->to == band->to ? &band->outside->high
                                                     : NULL;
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

static Status start_kernels(Prover *prover) {
    for (int dual = 0; dual < DUALS; dual++) {
        prover->order[dual] = 0;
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

Status start_basis(Prover *prover, int degree) {
    prover->starts_piece = ARENA_NEW(&prover->arena, bool, prover->table.bands.size);
    TRY(check_memory(prover->context, prover->starts_piece));
    choose_first_knots(prover);
    TRY(cut_pieces(prover));
    const int chosen = WANTED_FUNCTIONS / (int)MAX(prover->pieces.size, 1);
    prover->degree = degree ? MAX(degree, prover->knot_choice == NO_KNOTS ? 2 : 1)
                            : MIN(MAX(chosen, 2), MAX_CHOSEN_DEGREE);
    return start_kernels(prover);
}

/* How much a knot at the start of a band would help: the weight of the binding witnesses in its
 * piece, each the more the nearer it is, times the shorter of the two new pieces. */
static double worth_of_knot(const Prover *prover, int32_t band) {
    const int32_t piece = prover->piece_of_band.data[band];
    const double knot = prover->table.bands.data[band].from, from = prover->pieces.data[piece].from,
                 to = prover->pieces.data[piece].to;
    double weight = 0;
    for (const Witness *witness = prover->witnesses.data;
         witness < prover->witnesses.data + prover->witnesses.size; witness++)
        for (const Point *side = witness->point; side < witness->point + witness->sides; side++)
            if (prover->piece_of_band.data[side->band] == piece)
                weight += witness->weight * (side->x < knot ? (side->x - from) / (knot - from)
                                                            : (to - side->x) / (to - knot));
    return weight * MIN(knot - from, to - knot);
}

/* The weight of each old Bernstein polynomial in coefficient k of a part of their piece. */
static void restrict_piece(const BasisPiece *old, const BasisPiece *part, int degree, int k,
                           double weight[MAX_KERNEL_DEGREE + 1]) {
    weight[0] = 1;
    for (int factor = 0; factor < degree; factor++) {
        const double t = ((factor < k ? part->to : part->from) - old->from) / (old->to - old->from);
        weight[factor + 1] = 0;
        for (int i = factor + 1; i >= 0; i--)
            weight[i] = (1 - t) * weight[i] + (i ? t * weight[i - 1] : 0);
    }
}

/* Writes the kernels of `old` in the prover's finer basis. */
static Status carry_kernels(Prover *prover, const Prover *old) {
    for (int dual = 0; dual < DUALS; dual++) {
        const int32_t order = prover->order[dual];
        BasisValues *in_old = ARENA_NEW(&prover->arena, BasisValues, order);
        TRY(check_memory(prover->context, in_old));
        const BasisPiece *whole = old->pieces.data;
        for (const BasisPiece *part = prover->pieces.data;
             part < prover->pieces.data + prover->pieces.size; part++) {
            for (int k = 0; k <= prover->degree; k++)
                if (part->function[dual][k] >= 0) {
                    in_old[part->function[dual][k]].function = whole->function[dual];
                    restrict_piece(whole, part, prover->degree, k,
                                   in_old[part->function[dual][k]].value);
                }
            whole += part->to == whole->to;
        }
        for (int32_t i = 0; i < order * order; i++)
            prover->matrix[dual][i] =
                kernel_between(old, dual, &in_old[i / order], &in_old[i % order]);
    }
    return CCLP_OK;
}

Status refine_basis(Prover *prover, bool *is_refined) {
    Prover old = *prover;
    old.pieces.data = ARENA_COPY(&prover->arena, prover->pieces.data, prover->pieces.size);
    TRY(check_memory(prover->context, old.pieces.data));
    *is_refined = false;
    for (int added = 1; added <= KNOTS_PER_REFINEMENT &&
                        prover->order[0] + added * prover->degree <= REFINED_FUNCTIONS;
         added++) {
        int32_t best = 0;
        double most = 0;
        for (int32_t band = 0; band < (int32_t)prover->table.bands.size; band++) {
            const bool is_free =
                !prover->starts_piece[band] && can_start_piece(&prover->table.bands.data[band]);
            const double worth = is_free ? worth_of_knot(prover, band) : 0;
            if (worth > most)
                best = band;
            most = MAX(most, worth);
        }
        if (most == 0)
            break;
        prover->starts_piece[best] = *is_refined = true;
        TRY(cut_pieces(prover));
    }
    TRY(start_kernels(prover));
    return carry_kernels(prover, &old);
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

Point point_of_pair(const Prover *prover, bool plus, double x) {
    const Band *bands = prover->table.bands.data;
    int32_t band = 0;
    while (bands[band].plus != plus || bands[band].to < MIN(x, 1))
        band++;
    return (Point){band, MIN(x, 1)};
}

static BasisValues basis_of_pair(const Prover *prover, int dual, bool plus, double x) {
    return basis_at(prover, dual, point_of_pair(prover, plus, x));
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
