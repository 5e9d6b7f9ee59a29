/* A step on a dense factor, with its products by OpenBLAS. */
#include "backend/cpu/blas.h"
#include "base/simd.h"

#include <omp.h>

/* A batch is cut into pieces by its size alone, since their rounding depends on their rows. */
enum { LEAST_PIECES = 2, MAX_PIECE = 64 };

typedef __typeof__(cblas_sgemm) Multiply;

/* The two products of a line search, for the rows from `first` to `end`. Without OpenBLAS, as under
 * a tight limit on memory, plain loops do them. */
static void find_slopes(Multiply *multiply, const FactorStep *step, const FactorRows *rows,
                        int32_t first, int32_t end) {
    const int32_t order = step->order, rank = step->rank;
    if (multiply) {
        const FactorRow row = factor_row(step, rows, first);
        multiply(CblasRowMajor, CblasNoTrans, CblasNoTrans, end - first, rank, order, 1,
                 row.by_pair, order, step->factor, rank, 1, row.gradient, rank);
        multiply(CblasRowMajor, CblasNoTrans, CblasTrans, end - first, order, rank, 1, row.gradient,
                 rank, step->factor, rank, 0, row.by_pair, order);
        return;
    }
    for (int32_t i = first; i < end; i++) {
        const FactorRow row = factor_row(step, rows, i);
        for (int32_t other = 0; other < order; other++)
            for (int32_t j = 0; j < rank; j++)
                row.gradient[j] += row.by_pair[other] * step->factor[(size_t)other * rank + j];
        for (int32_t other = 0; other < order; other++) {
            float sum = 0;
            SUM_IN_ANY_ORDER
            for (int32_t j = 0; j < rank; j++)
                sum += row.gradient[j] * step->factor[(size_t)other * rank + j];
            row.by_pair[other] = sum;
        }
    }
}

SIMD_CLONES static void step_on_piece(Multiply *multiply, const FactorStep *step,
                                      const FactorRows *rows, int32_t first, int32_t end) {
    for (int search = 0; search < LINE_SEARCHES; search++) {
        for (int32_t i = first; i < end; i++)
            start_line_search(step, factor_row(step, rows, i), search == 0, 0, 1);
        find_slopes(multiply, step, rows, first, end);
        for (int32_t i = first; i < end; i++) {
            const FactorRow row = factor_row(step, rows, i);
            move_row(step, row,
                     length_of_descent(squared_gradient(step, row, 0, 1),
                                       squared_slopes(step, row, 0, 1)),
                     0, 1);
        }
    }
}

SIMD_CLONES static void share_row(const FactorStep *step, const FactorRows *rows, int32_t i) {
    share_row_step(step, rows, factor_row(step, rows, i), 0, 1);
}

/* Every thread of the team calls it. */
static void step_on_batch(Multiply *multiply, const FactorStep *step, const FactorRows *rows) {
    const int32_t count = rows->count,
                  pieces = MIN(MAX(count / MAX_PIECE + 1, LEAST_PIECES), count);
#pragma omp for schedule(dynamic)
    for (int32_t piece = 0; piece < pieces; piece++)
        step_on_piece(multiply, step, rows, count * piece / pieces, count * (piece + 1) / pieces);
#pragma omp for
    for (int32_t i = 0; i < count; i++)
        share_row(step, rows, i);
#pragma omp for
    for (int32_t i = 0; i < count; i++)
        keep_row_step(step, factor_row(step, rows, i), 0, 1);
}

Status cpu_step_on_factor(Device *device, const FactorStep *step) {
    Arena arena = {0};
    const size_t most = (size_t)rows_in_batch(step->order, 0);
    FactorRows rows = {.stepped = ARENA_NEW(&arena, float, most * step->rank),
                       .gradient = ARENA_NEW(&arena, float, most * step->rank),
                       .by_pair = ARENA_NEW(&arena, float, most * step->order)};
    if (arena.failed) {
        arena_free(&arena);
        return cpu_memory_status(device, false);
    }
    /* Parts that are solved side by side may all be in here. */
    const int threads = MIN(device->threads, (int)most / MAX_PIECE + LEAST_PIECES),
              callers = threads * omp_get_num_threads();
    Device quiet = {0};
    Multiply *multiply = NULL;
    if (load_routine(&quiet, "cblas_sgemm", &multiply) != CCLP_OK ||
        callers_with_room(callers) < callers)
        multiply = NULL;
    hold_one_thread(&quiet, true);
#pragma omp parallel num_threads(threads) firstprivate(rows)
    for (rows.batch = 0; rows.batch < FACTOR_BATCHES; rows.batch++) {
        rows.count = rows_in_batch(step->order, rows.batch);
        step_on_batch(multiply, step, &rows);
    }
    hold_one_thread(&quiet, false);
    arena_free(&arena);
    return CCLP_OK;
}
