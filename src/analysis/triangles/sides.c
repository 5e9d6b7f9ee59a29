#include "analysis/triangles/sides.h"

Band band_at(const Rule *rule, bool plus, double x) {
    const Piece *inside = find_piece(&rule->curves[plus ? CURVE_PLUS_IN : CURVE_MINUS], x);
    const Piece *outside = plus ? find_piece(&rule->curves[CURVE_PLUS_OUT], x) : inside;
    return (Band){plus,    MAX(inside->from, outside->from), MIN(inside->to, outside->to), inside,
                  outside, plus && rule->shares_draw};
}

static double next_break(const Rule *rule, bool plus, double x, double limit) {
    for (int kind = plus ? CURVE_PLUS_IN : CURVE_MINUS;
         kind <= (plus ? CURVE_PLUS_OUT : CURVE_MINUS); kind++)
        for (size_t i = 0; i < rule->curves[kind].size; i++)
            if (rule->curves[kind].data[i].to > x)
                limit = MIN(limit, rule->curves[kind].data[i].to);
    return limit;
}

bool find_bands(const Rule *rule, double from, double to, Bands *bands) {
    for (int plus = 1; plus >= 0; plus--)
        for (double x = from;;) {
            /* A point that follows neither neighbour's formulas is a band by itself. */
            const Band point = band_at(rule, plus, x);
            if (point.from == point.to && !VECTOR_PUSH(*bands, point))
                return false;
            if (x >= to)
                break;
            const double end = next_break(rule, plus, x, to);
            Band band = band_at(rule, plus, (x + end) / 2);
            band.from = x;
            band.to = x = end;
            if (!VECTOR_PUSH(*bands, band))
                return false;
        }
    return true;
}

Side side_with_chances(const Band *band, double x, double inside, double outside) {
    const double y = 1 - x, lean = inside - outside, shares = band->shares_draw;
    const double budget = band->plus ? x * x / (1 + x) : (1 + 2 * x) * y / (2 * (1 + x));
    return (Side){y,
                  band->plus,
                  outside + lean * y,
                  lean,
                  lean * y,
                  budget,
                  {shares * outside, shares * (1 - inside)}};
}

Side band_side(const Band *band, double x) {
    return side_with_chances(band, x, piece_chance(band->inside, x),
                             piece_chance(band->outside, x));
}

Status require_pivot_rule(Context *context, const Rule *rule) {
    if (rule->is_cluster)
        return fail(
            context, CCLP_ERROR_INPUT,
            "the triangle analysis is of a pivot rule; cluster rounding is already in its budgets");
    return CCLP_OK;
}
