/* Gram matrices and eigenvalues by OpenBLAS. It is loaded on first use, because it reserves memory
 * that no other job needs. */
#include "backend/cpu/cpu.h"
#include "base/module.h"

#include <cblas.h>
#include <dlfcn.h>
#include <sched.h>
#include <stdio.h>
#include <sys/mman.h>

enum { MOST_CALLERS = 32 }; /* every build of OpenBLAS has places for at least 50 buffers */

/* LAPACK's Fortran interface, with the lengths of its two strings. */
typedef void Dsyev(const char *job, const char *triangle, const int *order, double *matrix,
                   const int *stride, double *eigenvalues, double *work, const int *work_size,
                   int *info, size_t, size_t);

static void *open_library(int flags) {
#ifdef CCLP_BLAS_MODULE
    return open_module(&CPU_OPERATIONS, CCLP_BLAS_MODULE, flags);
#else
    return dlopen("libopenblas.so.0", flags);
#endif
}

/* As it loads, OpenBLAS starts a thread for each core that this thread may run on. */
static void *load_without_threads(void) {
    void *library = open_library(RTLD_LAZY | RTLD_NOLOAD);
    if (library)
        return library;
    cpu_set_t usual, one;
    CPU_ZERO(&one);
    CPU_SET(MAX(sched_getcpu(), 0), &one);
    const bool is_pinned =
        !sched_getaffinity(0, sizeof usual, &usual) && !sched_setaffinity(0, sizeof one, &one);
    library = open_library(RTLD_LAZY);
    if (is_pinned)
        (void)sched_setaffinity(0, sizeof usual, &usual);
    return library;
}

static Status load_routine(Device *device, const char *name, void *routine) {
    void *library = load_without_threads();
    void *symbol = library ? dlsym(library, name) : NULL;
    memcpy(routine, &symbol, sizeof symbol);
    if (!symbol)
        (void)snprintf(device->error, sizeof device->error, "cannot load OpenBLAS: %s", dlerror());
    return symbol ? CCLP_OK : CCLP_ERROR_RESOURCE;
}

static bool has_room_for_buffers(int count) {
    const size_t bytes = (size_t)count * (136 << 20);
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

/* Makes OpenBLAS map its buffers now. False if this build of it cannot be asked to. */
static bool map_buffers(int count) {
    void *(*take)(int) = NULL, *buffers[MOST_CALLERS];
    void (*give_back)(void *) = NULL;
    if (load_routine(&(Device){0}, "blas_memory_alloc", &take) != CCLP_OK ||
        load_routine(&(Device){0}, "blas_memory_free", &give_back) != CCLP_OK)
        return false;
    for (int i = 0; i < count; i++)
        buffers[i] = take(0);
    for (int i = 0; i < count; i++)
        give_back(buffers[i]);
    return true;
}

/* OpenBLAS maps a buffer for each thread that is in it, and keeps it. If that fails, it tries again
 * for ever. Returns how many of `wanted` threads have room. */
static int callers_with_room(int wanted) {
    static int mapped;
    wanted = MIN(wanted, MOST_CALLERS);
#pragma omp critical(cclp_openblas_buffers)
    {
        while (wanted > mapped && !has_room_for_buffers(wanted - mapped))
            wanted /= 2;
        mapped = wanted > mapped && map_buffers(wanted) ? wanted : mapped;
    }
    return wanted;
}

/* How OpenBLAS rounds depends on its number of threads, so while a caller is in it, that is 1. */
static void hold_one_thread(Device *device, bool is_entering) {
    static int callers, usual;
    int (*get)(void) = NULL;
    void (*set)(int) = NULL;
    if (load_routine(device, "openblas_get_num_threads", &get) != CCLP_OK ||
        load_routine(device, "openblas_set_num_threads", &set) != CCLP_OK)
        return;
#pragma omp critical(cclp_openblas_threads)
    if (is_entering ? callers++ == 0 : --callers == 0) {
        usual = is_entering ? get() : usual;
        set(is_entering ? 1 : usual);
    }
}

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
