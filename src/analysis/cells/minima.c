/* Lower bounds on the slack in each cell.
 *
 * Times 1 + x, each field of a Side is a polynomial, so a stretch of sides is a rational Bezier
 * curve and lies in the convex hull of its control points. That bounds its distance from a chord.
 * With independent coins, slack is multilinear in the three sides, so the control points also bound
 * it directly. That second bound knows little of feasibility, but is exact where the slack
 * vanishes. */
#include "analysis/cells/minima.h"

#include <math.h>

enum { MAX_DEGREE = 10, INTERPOLATION_DEGREE = 6, CELLS_PER_BATCH = 4096 };
static const double CHORD_LENGTH = 0.0126, NEAR_ZERO = 0.05;

typedef struct {
    Side point[MAX_DEGREE + 1];
} Hull;

typedef struct {
    int degree;
    double scale;
    VECTOR(Chord) chords;
    VECTOR(Hull) hulls;
    int32_t chord_start[MAX_INTERVALS + 1];
} Outline;

/* The degree of a formula, or -1 if it is no polynomial. */
static int formula_degree(const Expression *formula) {
    double degree[MAX_STEPS + 1] = {0}, constant[MAX_STEPS + 1] = {0};
    int top = 0;
    for (const Step *step = formula->steps; step < formula->steps + formula->count; step++) {
        if (step->operation <= OP_X) {
            degree[++top] = step->operation == OP_X;
            constant[top] = (double)step->numerator / (double)step->denominator;
            continue;
        }
        top = MAX(top - 1, 0);
        const double left = degree[top], right = degree[top + 1], power = constant[top + 1];
        if ((step->operation >= OP_DIVIDE && right > 0) ||
            (step->operation == OP_POWER && left > 0 && !(power >= 0 && power == floor(power))))
            return -1;
        degree[top] = step->operation == OP_POWER      ? (left > 0 ? left * power : 0)
                      : step->operation == OP_MULTIPLY ? left + right
                                                       : MAX(left, right);
        constant[top] = NAN;
    }
    return degree[top] <= MAX_DEGREE - 2 ? (int)degree[top] : -1;
}

static int rule_degree(const Rule *rule) {
    int most = 0;
    for (int kind = 0; kind < CURVES; kind++)
        for (size_t i = 0; i < rule->curves[kind].size; i++) {
            const int degree = formula_degree(&rule->curves[kind].data[i].chance);
            if (degree < 0)
                return -1;
            most = MAX(most, degree);
        }
    return most;
}

/* Turns values at 0, 1/n, ..., 1 into Bernstein coefficients, by way of Newton's form. */
static void interpolate(double *values, int n) {
    for (int level = 1; level <= n; level++)
        for (int i = n; i >= level; i--)
            values[i] = (values[i] - values[i - 1]) * n / level;
    double result[MAX_DEGREE + 1] = {values[n]};
    for (int degree = 1; degree <= n; degree++) {
        const double node = (double)(n - degree) / n;
        for (int i = degree; i >= 0; i--)
            result[i] = values[n - degree] + ((i ? i * (1 - node) * result[i - 1] : 0) -
                                              (degree - i) * node * result[i]) /
                                                 degree;
    }
    memcpy(values, result, (size_t)(n + 1) * sizeof *values);
}

static Hull make_hull(const Band *band, double from, double to, int degree) {
    double fields[SIDE_FIELDS][MAX_DEGREE + 1];
    for (int i = 0; i <= degree; i++) {
        const double x = i == degree ? to : from + (to - from) * i / degree;
        const Side side = band_side(band, x);
        const double values[] = {1,           side.y,      side.join,        side.lean,
                                 side.lean_y, side.budget, side.overrule[0], side.overrule[1]};
        for (size_t field = 0; field < COUNT_OF(values); field++)
            fields[field][i] = values[field] * (1 + x);
    }
    for (size_t field = 0; field < COUNT_OF(fields); field++)
        interpolate(fields[field], degree);
    Hull hull = {0};
    for (int i = 0; i <= degree; i++) {
        const double weight = fields[0][i];
        hull.point[i] = (Side){fields[1][i] / weight,
                               band->plus,
                               fields[2][i] / weight,
                               fields[3][i] / weight,
                               fields[4][i] / weight,
                               fields[5][i] / weight,
                               {fields[6][i] / weight, fields[7][i] / weight}};
    }
    return hull;
}

/* Slack changes by at most C for a unit of budget, and C + 4 for a unit of any other field. */
static double chord_error(const Chord *chord, const Hull *hull, int degree, double scale) {
    const Side a = chord->end[0], b = chord->end[1];
    double error = 0;
    for (int i = 0; i <= degree && a.y > b.y; i++) {
        const Side point = hull->point[i];
        const double t = (a.y - point.y) / (a.y - b.y);
#define OFF_CHORD(field) fabs(point.field - a.field - t * (b.field - a.field))
        error =
            MAX(error, scale * OFF_CHORD(budget) +
                           (scale + 4) * (OFF_CHORD(join) + OFF_CHORD(lean) + OFF_CHORD(lean_y) +
                                          OFF_CHORD(overrule[0]) + OFF_CHORD(overrule[1])));
#undef OFF_CHORD
    }
    /* Sharing multiplies y by the thresholds, and such a product bends along the chord. */
    const double rise = fabs(a.overrule[0] - b.overrule[0]) + fabs(a.overrule[1] - b.overrule[1]);
    return error + (scale + 4) * (a.y - b.y) * rise / 4;
}

static bool add_chords(Outline *outline, const Band *band, double *pair_slack) {
    const int count = 1 + (int)sqrt((band->to - band->from) / CHORD_LENGTH * 2);
    for (int i = 0; i < count; i++) {
        const double length = (band->to - band->from) / count, from = band->from + i * length,
                     to = i + 1 < count ? from + length : band->to;
        const Hull hull = make_hull(band, from, to, outline->degree);
        Chord chord = {{band_side(band, from), band_side(band, to)},
                       .shares_draw = band->shares_draw};
        chord.error = chord_error(&chord, &hull, outline->degree, outline->scale);
        for (int j = 0; j <= outline->degree; j++)
            *pair_slack = MIN(*pair_slack, outline->scale * pair_budget(hull.point[j]) -
                                               pair_cost(hull.point[j]));
        if (!VECTOR_PUSH(outline->chords, chord) || !VECTOR_PUSH(outline->hulls, hull))
            return false;
    }
    return true;
}

/* Takes `multiplier` times (mean y - p), which is never negative, off the slack. `steepest`
 * receives the multiplier that makes a large p harmless. */
static double hull_minimum(const Outline *outline, const int32_t chord[3], const double p[2],
                           double multiplier, double *steepest) {
    const Hull *hulls = outline->hulls.data;
    const int points = outline->degree + 1;
    double least = NO_TRIANGLE;
    for (int i = 0; i < points * points * points; i++) {
        const Side a = hulls[chord[0]].point[i % points],
                   b = hulls[chord[1]].point[i / points % points],
                   c = hulls[chord[2]].point[i / points / points];
        const Terms terms = triangle_terms(a, b, c, false);
        const double slope = outline->scale * terms.budget_slope - terms.cost_slope + multiplier;
        const double level =
            outline->scale * terms.budget - terms.cost - multiplier * (a.y + b.y + c.y) / 3;
        least = MIN(least, level + slope * p[slope < 0]);
        *steepest = MAX(*steepest, multiplier - slope);
    }
    return least;
}

/* The most that a shared draw can take off the slack, which is 0 near integral triangles. */
static double harm_of_sharing(const Outline *outline, const int32_t chord[3]) {
    const int points = outline->degree + 1;
    double harm = 0;
    for (int opposite = 0; opposite < 3; opposite++) {
        const Side *a = outline->hulls.data[chord[(opposite + 1) % 3]].point,
                   *b = outline->hulls.data[chord[(opposite + 2) % 3]].point,
                   *c = outline->hulls.data[chord[opposite]].point;
        for (int in_set = 0; in_set < 4; in_set++) {
            const int has_a = in_set & 1, has_b = in_set >> 1;
            double loss = 0, if_a_below = 0, if_b_below = 0;
            for (int i = 0; i < points * points; i++) {
                const double own_a = a[i / points].overrule[has_a],
                             own_b = b[i % points].overrule[has_b];
                if_a_below = MAX(if_a_below, own_a * (1 - own_b));
                if_b_below = MAX(if_b_below, own_b * (1 - own_a));
                loss = MAX(loss, (has_a == has_b ? -1 : 1) *
                                     worth_of_both(c[i % points], outline->scale));
            }
            harm += loss * MIN(if_a_below, if_b_below);
        }
    }
    return harm;
}

/* Takes the better of the two bounds for each box. */
static double sharpen(const Outline *outline, const Cell *cell) {
    const int32_t *start = outline->chord_start, *interval = cell->interval;
    const Chord *chords = outline->chords.data;
    double least = NO_TRIANGLE;
    for (int32_t a = start[interval[0]]; a < start[interval[0] + 1]; a++)
        for (int32_t b = start[interval[1]]; b < start[interval[1] + 1]; b++)
            for (int32_t c = start[interval[2]]; c < start[interval[2] + 1]; c++) {
                double bound = bound_box(chords + a, chords + b, chords + c, cell->p,
                                         outline->scale, least),
                       multiplier = 0;
                for (int attempt = 0; attempt < 2 && bound < least; attempt++) {
                    const double by_hull = hull_minimum(outline, (int32_t[]){a, b, c}, cell->p,
                                                        multiplier, &multiplier);
                    bound = MAX(bound, by_hull - harm_of_sharing(outline, (int32_t[]){a, b, c}));
                }
                least = MIN(least, bound);
            }
    return least;
}

static Status bound_all(Context *context, Backend *backend, const Grid *grid, Outline *outline,
                        Minima *minima) {
    const int32_t cells = (int32_t)grid->cells.size;
    for (int32_t first = 0; first < cells; first += CELLS_PER_BATCH) {
        if (should_stop(context))
            return CCLP_OK;
        const CellBatch batch = {grid->intervals,          MIN(CELLS_PER_BATCH, cells - first),
                                 outline->chord_start,     outline->chords.data,
                                 grid->cells.data + first, outline->scale,
                                 minima->of_cell + first};
        TRY(RUN_ON(context, backend, bound_cells, &batch));
    }
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic, 16)
    for (int32_t i = 0; i < cells; i++)
        if (minima->of_cell[i] < 0 && minima->of_cell[i] > -NEAR_ZERO)
            minima->of_cell[i] = sharpen(outline, &grid->cells.data[i]);
    return CCLP_OK;
}

Status bound_slack(Context *context, Backend *backend, const Rule *rule, const Grid *grid,
                   double alpha, Minima *minima) {
    const int degree = rule_degree(rule);
    minima->rigorous = degree >= 0;
    Outline outline = {degree < 0 ? INTERPOLATION_DEGREE : degree + 2, budget_scale(alpha)};
    Bands bands = {0};
    bool added = true;
    for (int32_t i = 0; added && i < grid->intervals; i++) {
        bands.size = 0;
        minima->of_pair[i] = NO_TRIANGLE;
        added = find_bands(rule, grid->x[i], grid->x[i + 1], &bands);
        for (size_t b = 0; added && b < bands.size; b++)
            added = add_chords(&outline, &bands.data[b], &minima->of_pair[i]);
        outline.chord_start[i + 1] = (int32_t)outline.chords.size;
    }
    const Status status =
        added ? bound_all(context, backend, grid, &outline, minima) : out_of_memory(context);
    VECTOR_FREE(bands);
    VECTOR_FREE(outline.chords);
    VECTOR_FREE(outline.hulls);
    return status;
}
