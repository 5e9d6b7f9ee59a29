#include "bound/stars/semidefinite.h"

#include <math.h>
#include <string.h>

bool semidefinite_start(StarLp *lp, Backend *backend) {
    const size_t n = (size_t)lp->graph.n;
    Arena *arena = &lp->arena;
    const Semidefinite psd = {.backend = backend,
                              .matrix = ARENA_NEW(arena, double, n *n),
                              .work = ARENA_NEW(arena, double, n *n),
                              .eigenvalues = ARENA_NEW(arena, double, n),
                              .factor = ARENA_NEW(arena, int32_t, n * n)};
    lp->psd = arena->failed ? lp->psd : psd;
    return !arena->failed;
}

/* Adds S to the targets, or with a sign of -1 takes it off. */
static void apply_matrix(const StarLp *lp, float sign) {
    const size_t n = (size_t)lp->graph.n;
    for (size_t u = 0; u < n; u++)
        for (size_t v = u + 1; v < n; v++)
            lp->pairs.target[lp->pairs.rows[u].later_base + v - 1] +=
                sign * (float)lp->psd.matrix[u * n + v];
}

/* Scales the eigenvectors of the positive eigenvalues into a factor of S, and returns the first.
 * Its whole numbers are kept small enough that their inner products fit in 64 bits. */
static double *take_factor(StarLp *lp) {
    Semidefinite *psd = &lp->psd;
    const int32_t n = lp->graph.n;
    const double scale = sqrt(lp->unit) * (1 << FACTOR_BITS), most = 0x1p30 / sqrt(n);
    for (psd->rank = 0; psd->rank < n && psd->eigenvalues[n - 1 - psd->rank] > 0;)
        psd->rank++;
    double *rows = psd->work + (size_t)(n - psd->rank) * n;
    for (size_t r = 0; r < (size_t)psd->rank; r++) {
        const double root = sqrt(psd->eigenvalues[n - psd->rank + r]);
        for (size_t u = 0; u < (size_t)n; u++) {
            const double entry = (rows[r * n + u] *= root) * scale;
            psd->factor[u * psd->rank + r] = (int32_t)lrint(MAX(MIN(entry, most), -most));
        }
    }
    return rows;
}

Status step_on_matrix(Context *context, StarLp *lp) {
    Semidefinite *psd = &lp->psd;
    const size_t n = (size_t)lp->graph.n;
    for (size_t u = 0; u < n; u++) {
        psd->work[u * n + u] = psd->matrix[u * n + u] - 1;
        for (size_t v = u + 1; v < n; v++)
            psd->work[u * n + v] = psd->work[v * n + u] =
                psd->matrix[u * n + v] -
                clip(lp->pairs.target[lp->pairs.rows[u].later_base + v - 1]);
    }
    MatrixBatch batch = {
        .count = 1, .order = (int32_t)n, .matrices = psd->work, .eigenvalues = psd->eigenvalues};
    TRY(RUN_ON(context, psd->backend, diagonalise, &batch));
    apply_matrix(lp, -1);
    batch.factors = take_factor(lp);
    batch.rows = psd->rank;
    batch.matrices = memset(psd->matrix, 0, n * n * sizeof *psd->matrix);
    if (psd->rank)
        TRY(RUN_ON(context, psd->backend, form_grams, &batch));
    apply_matrix(lp, 1);
    lp->work += matrix_step_work((int64_t)n);
    return CCLP_OK;
}
