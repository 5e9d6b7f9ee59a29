#include "backend/cpu/blas.h"

#include "base/module.h"

#include <dlfcn.h>
#include <sched.h>
#include <sys/mman.h>

enum { MOST_CALLERS = 32 }; /* every build of OpenBLAS has places for at least 50 buffers */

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

Status load_routine(Device *device, const char *name, void *routine) {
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

int callers_with_room(int wanted) {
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

void hold_one_thread(Device *device, bool is_entering) {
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
