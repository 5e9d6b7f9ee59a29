#include "lp/ellipsoid.h"

#include "base/partition.h"
#include "base/simd.h"

#include <math.h>
#include <string.h>

enum { SWEEPS = 10, PAIR_SWEEP_INTERVAL = 2, SIDE = MAX_ELLIPSOID + 8 };
/* Pairs start no lower than this many typical weights, or a branch's penalty would fill the form.
 */
static const double LOWEST_START = 3;
static const double FIRST_SHARE = 0.25, SHARE_DECAY = 0.7; /* that the diagonal shrinks by */

typedef struct {
    int32_t n; /* also the index of the constant */
    double matrix[SIDE][SIDE], inverse[SIDE][SIDE];
    double highest[SIDE][SIDE]; /* that a pair's entry may be */
    int64_t work;
} Form;

/* Chooses r for the least volume, where it exceeds the squared radius by one nth. Sets the inverse,
 * and returns twice the logarithm of that volume; infinity if the matrix is not positive definite.
 */
SIMD_CLONES static double invert(Form *form) {
    const int32_t n = form->n;
    double(*inverse)[SIDE] = form->inverse, volume = 0;
    form->matrix[n][n] = 0;
    memcpy(inverse, form->matrix, (size_t)(n + 1) * sizeof *inverse);
    form->work += (int64_t)n * n * n / 4;
    for (int32_t k = 0; k <= n; k++) {
        const double pivot = k < n ? inverse[k][k] : MAX(-inverse[n][n] / n, 1e-3);
        if (!(pivot > 0))
            return INFINITY;
        volume += (k < n ? -1 : n) * log(pivot);
        inverse[k][k] = 1;
        for (int32_t v = 0; v <= n; v++)
            inverse[k][v] /= pivot;
        for (int32_t u = 0; u <= n; u++) {
            const double factor = u == k ? 0 : inverse[u][k];
            inverse[u][k] -= factor;
            for (int32_t v = 0; u != k && v <= n; v++)
                inverse[u][v] -= factor * inverse[k][v];
        }
    }
    return volume;
}

/* A diagonal of twice the rest of its row makes the start positive definite. */
static void start_form(Form *form, const Graph *graph, const double *dual) {
    const int32_t n = form->n = graph->n;
    for (int32_t u = 0; u < n; u++) {
        double diagonal = graph->typical_weight;
        for (int32_t v = 0; v < n; v++) {
            form->highest[u][v] = u == v ? 0 : -(double)pair_weight(graph, u, v) / 2;
            form->matrix[u][v] = MIN(form->highest[u][v], LOWEST_START * graph->typical_weight / 2);
            diagonal += 2 * fabs(form->matrix[u][v]);
        }
        form->matrix[u][n] = form->matrix[n][u] = (dual[u] - diagonal) / 2;
        form->matrix[u][u] = diagonal;
    }
}

/* Updates the inverse G when t (ab' + ba') is added to the matrix. p is Ga and q is Gb. */
SIMD_CLONES static void update_inverse(Form *form, const double *p, const double *q, double aa,
                                       double ab, double bb, double t) {
    const double cross = 1 + t * ab, scale = t / (cross * cross - t * t * aa * bb);
    for (int32_t u = 0; u <= form->n; u++) {
        const double with_p = scale * (t * bb * p[u] - cross * q[u]),
                     with_q = scale * (t * aa * q[u] - cross * p[u]);
        for (int32_t v = 0; v <= form->n; v++)
            form->inverse[u][v] += with_p * p[v] + with_q * q[v];
    }
    form->work += (int64_t)form->n * form->n / 4;
}

/* Takes the best multiple of x_u x_v, or for u = v of x_u (x_u - 1), that is allowed. */
static void step(Form *form, int32_t u, int32_t v) {
    const int32_t n = form->n;
    double(*inverse)[SIDE] = form->inverse, p[SIDE], q[SIDE];
    const double constant = u == v, aa = inverse[u][u],
                 ab = inverse[u][v] - constant * inverse[u][n],
                 bb = inverse[v][v] + constant * (inverse[n][n] - 2 * inverse[v][n]),
                 best = ab / (aa * bb - ab * ab),
                 t = u == v ? best : MIN(best, form->highest[u][v] - form->matrix[u][v]);
    if (t == 0)
        return;
    for (int32_t w = 0; w <= n; w++) {
        p[w] = inverse[u][w];
        q[w] = inverse[v][w] - constant * inverse[n][w];
    }
    update_inverse(form, p, q, aa, ab, bb, t);
    form->matrix[u][v] += t;
    form->matrix[v][u] += t;
    form->matrix[u][n] = form->matrix[n][u] -= constant * t;
}

static void scale_diagonal(Form *form, double factor) {
    for (int32_t u = 0; u < form->n; u++) {
        form->matrix[u][form->n] = form->matrix[form->n][u] -=
            (factor - 1) * form->matrix[u][u] / 2;
        form->matrix[u][u] *= factor;
    }
}

/* Single steps crawl along the direction in which the whole diagonal shrinks. */
static void shrink_diagonal(Form *form, double *share) {
    for (double before = invert(form);;) {
        scale_diagonal(form, 1 - *share);
        const double after = invert(form);
        if (!(after < before))
            break;
        before = after;
    }
    scale_diagonal(form, 1 / (1 - *share));
    (void)invert(form);
    *share *= SHARE_DECAY;
}

/* Cholesky's method, into `inverse`: row k has the vertices from order[k] on. The smallest pivots
 * come first, so that the search, which runs backward, starts on the thinnest directions. Returns
 * the largest entry. */
static double factorise(Form *form, int32_t *order) {
    const int32_t n = form->n;
    double(*rest)[SIDE] = form->matrix, largest = 1e-9;
    fill_identity(order, n + 1);
    for (int32_t k = 0; k < n; k++) {
        for (int32_t i = k + 1; i < n; i++)
            if (rest[order[i]][order[i]] < rest[order[k]][order[k]]) {
                const int32_t moved = order[k];
                order[k] = order[i];
                order[i] = moved;
            }
        const double pivot = rest[order[k]][order[k]];
        double *row = form->inverse[k];
        for (int32_t u = 0; u <= n; u++) {
            const double entry = rest[order[k]][u] / sqrt(pivot);
            row[u] = isfinite(entry) ? entry : 0; /* any rows are sound, if slow */
            largest = MAX(largest, fabs(row[u]));
        }
        for (int32_t u = 0; u <= n; u++)
            for (int32_t v = 0; v <= n; v++)
                rest[u][v] -= row[u] * row[v];
    }
    return largest;
}

bool fit_ellipsoid(const Graph *graph, const double *dual, Ellipsoid *ellipsoid, int64_t *work) {
    const int32_t n = graph->n;
    Form *form = calloc(1, sizeof *form);
    if (!form || !VECTOR_RESERVE(*ellipsoid, ellipsoid_length(n))) {
        free(form);
        return false;
    }
    start_form(form, graph, dual);
    double share = FIRST_SHARE;
    for (int sweep = 1; sweep <= SWEEPS; sweep++) {
        shrink_diagonal(form, &share);
        for (int32_t u = 0; u < n; u++)
            for (int32_t v = u; v < (sweep % PAIR_SWEEP_INTERVAL ? u + 1 : n); v++)
                step(form, u, v);
    }
    int32_t order[SIDE], *next = ellipsoid->data;
    const double largest = factorise(form, order);
    /* The entries are multiplied by 2^bits, so their products by 2^(2 bits). */
    const int unit_bits = DUAL_BITS + ELLIPSOID_BITS,
              bits = MAX(MIN(ilogb(MAX_ELLIPSOID_ENTRY / largest), unit_bits / 2),
                         (unit_bits - MAX_ELLIPSOID_SHIFT) / 2);
    *next++ = unit_bits - 2 * bits;
    for (int32_t k = 0; k < n; k++)
        *next++ = order[k];
    for (int32_t column = 0; column <= n; column++)
        for (int32_t k = 0; k <= MIN(column, n - 1); k++)
            *next++ = (int32_t)lrint(
                fmax(fmin(ldexp(form->inverse[k][order[column]], bits), MAX_ELLIPSOID_ENTRY),
                     -MAX_ELLIPSOID_ENTRY));
    ellipsoid->size = ellipsoid_length(n);
    *work += form->work + 2 * (int64_t)n * n * n;
    free(form);
    return true;
}
