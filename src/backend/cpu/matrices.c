/* Gram matrices and eigenvalues by OpenBLAS. */
#include "backend/cpu/blas.h"

/* LAPACK's Fortran interface, with the lengths of its two strings. */
typedef void Dsyev(const char *job, const char *triangle, const int *order, double *matrix,
                   const int *stride, double *eigenvalues, double *work, const int *work_size,
                   int *info, size_t, size_t);

Status cpu_form_grams(Device *device, const MatrixBatch *batch) {
    __typeof__(cblas_dgemm) *multiply = NULL;
    TRY(load_routine(device, "cblas_dgemm", &multiply));
    const int order = batch->order, threads = callers_with_room(device->threads);
    TRY(cpu_memory_status(device, threads > 0));
    hold_one_thread(device, true);
#pragma omp parallel for num_threads(threads) if (batch->count > 1)
    for (size_t i = 0; i < (size_t)batch->count; i++) {
        const double *factor = batch->factors + i * batch->rows * order;
        multiply(CblasRowMajor, CblasTrans, CblasNoTrans, order, order, batch->rows, 1, factor,
                 order, factor, order, 0, batch->matrices + i * order * order, order);
    }
    hold_one_thread(device, false);
    return CCLP_OK;
}

Status cpu_least_eigenvalues(Device *device, const MatrixBatch *batch) {
    Dsyev *decompose = NULL;
    TRY(load_routine(device, "dsyev_", &decompose));
    const int order = batch->order, work_size = 3 * order;
    const size_t area = (size_t)order * order;
    Arena arena = {0};
    double *copy = ARENA_NEW(&arena, double, area), *eigenvalues = ARENA_NEW(&arena, double, order);
    double *work = ARENA_NEW(&arena, double, work_size);
    const bool allocated = !arena.failed && callers_with_room(1);
    int info = 0;
    hold_one_thread(device, true);
    for (size_t i = 0; allocated && info == 0 && i < (size_t)batch->count; i++) {
        memcpy(copy, batch->matrices + i * area, area * sizeof *copy);
        decompose("N", "U", &order, copy, &order, eigenvalues, work, &work_size, &info, 1, 1);
        batch->least_eigenvalues[i] = eigenvalues[0];
    }
    hold_one_thread(device, false);
    arena_free(&arena);
    if (info == 0)
        return cpu_memory_status(device, allocated);
    (void)snprintf(device->error, sizeof device->error, "LAPACK's dsyev failed with code %d", info);
    return CCLP_ERROR_SOLVER;
}
