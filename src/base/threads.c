#include "base/threads.h"

#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

/* The number at `position` on a file's first line, or 0. */
static double number_in(const char *folder, const char *name, int position) {
    char path[2 * PATH_MAX], line[64] = "", *at = line;
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    double number = 0;
    for (int i = fgets(line, sizeof line, file) ? 0 : position + 1; i <= position; i++)
        number = (double)strtoll(at, &at, 10);
    (void)fclose(file);
    return number;
}

/* Version 2 of cgroups has one file, and version 1 has two. Infinite if neither sets a quota. */
static double quota_of(const char *folder) {
    const double quota = number_in(folder, "cpu.max", 0) + number_in(folder, "cpu.cfs_quota_us", 0),
                 period =
                     number_in(folder, "cpu.max", 1) + number_in(folder, "cpu.cfs_period_us", 0);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

int cpu_quota(const char *membership, const char *root) {
    FILE *file = fopen(membership, "re");
    char line[PATH_MAX / 2], folder[PATH_MAX];
    double least = INFINITY;
    /* A line is NUMBER:CONTROLLERS:PATH, with no controllers in version 2. */
    while (file && fgets(line, sizeof line, file)) {
        char *controllers = strchr(line, ':'),
             *path = controllers ? strchr(++controllers, ':') : NULL;
        if (!path)
            continue;
        *path++ = '\0';
        path[strcspn(path, "\n")] = '\0';
        for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
            *end = '\0';
            (void)snprintf(folder, sizeof folder, "%s/%s%s", root, controllers, path);
            least =
                !*controllers || strstr(controllers, "cpu") ? fmin(least, quota_of(folder)) : least;
        }
    }
    if (file)
        (void)fclose(file);
    return least < INT_MAX ? (int)ceil(least) : 0;
}

static int own_quota;

static void find_own_quota(void) {
    own_quota = getenv("OMP_NUM_THREADS") ? 0 : cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
}

int default_threads(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, find_own_quota);
    return own_quota ? MIN(omp_get_max_threads(), own_quota) : omp_get_max_threads();
}

/* The threads' stacks, and the heaps that malloc reserves for them, get at most half of it. */
int threads_that_fit(void) {
    enum { HEAP_OF_A_THREAD = 64 << 20 };
    struct rlimit limit;
    pthread_attr_t defaults;
    if (getrlimit(RLIMIT_AS, &limit) || limit.rlim_cur == RLIM_INFINITY ||
        pthread_attr_init(&defaults))
        return 0;
    size_t stack = 0;
    (void)pthread_attr_getstacksize(&defaults, &stack);
    (void)pthread_attr_destroy(&defaults);
    return (int)MIN(MAX(limit.rlim_cur / 2 / (stack + HEAP_OF_A_THREAD), 1), INT32_MAX);
}

/* Each thread that calls the library has its own pool of OpenMP's threads. */
static _Thread_local struct { int tried, granted; } pool = {1, 1};

/* A child has none of the pool's threads, and would wait for them for ever. */
static void end_pool_before_fork(void) {
    (void)omp_pause_resource_all(omp_pause_soft);
}

static void watch_for_forks(void) {
    (void)pthread_atfork(end_pool_before_fork, NULL, NULL);
}

static void *wait_at_gate(void *gate) {
    (void)pthread_mutex_lock(gate);
    (void)pthread_mutex_unlock(gate);
    return NULL;
}

/* How many more threads can be alive at once, up to `wanted`. */
static int try_threads(int wanted) {
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_t *threads = calloc((size_t)wanted, sizeof *threads);
    int started = 0;
    (void)pthread_mutex_lock(&gate);
    while (threads && started < wanted &&
           !pthread_create(&threads[started], NULL, wait_at_gate, &gate))
        started++;
    (void)pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++)
        (void)pthread_join(threads[i], NULL);
    free(threads);
    return started;
}

int threads_that_start(int wanted) {
    if (omp_in_parallel())
        return wanted; /* a team within a team starts no threads */
    if (wanted > pool.tried) {
        static pthread_once_t once = PTHREAD_ONCE_INIT;
        (void)pthread_once(&once, watch_for_forks);
        /* When its team shrinks and grows, OpenMP may start threads before the old ones have ended.
         */
        pool.granted += try_threads(2 * (wanted - pool.granted)) / 2;
        pool.tried = wanted;
    }
    return MIN(wanted, pool.granted);
}
