/* Edges a second from a text file to a finished graph. */
#include "harness.h"

#include "base/random.h"

#include <unistd.h>

enum { VERTICES = 1000000, EDGES = 10000000, REPEATS = 3 };

static Status measure(Context *context, const char *kind, const char *prefix, bool is_signed) {
    char path[] = "/tmp/cclp-reading-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    if (!file)
        return fail(context, CCLP_ERROR_RESOURCE, "cannot write %s", path);
    Random random = random_stream(1, 0, 0);
    for (int i = 0; i < EDGES; i++) {
        const int32_t u = random_below(&random, VERTICES), v = random_below(&random, VERTICES);
        /* A pair that is drawn twice must get the same sign. */
        const char *sign = (u + v) % 8 ? "\t1" : "\t-1";
        (void)fprintf(file, "%s%d\t%s%d%s\n", prefix, u, prefix, v, is_signed ? sign : "");
    }
    Status status =
        fclose(file) == 0 ? CCLP_OK : fail(context, CCLP_ERROR_RESOURCE, "cannot write %s", path);
    double best = 1e9;
    for (int i = 0; status == CCLP_OK && i < REPEATS; i++) {
        cclp_graph *graph = NULL;
        const double started = monotonic_seconds();
        status = cclp_graph_read(context, path, &graph);
        const double seconds = monotonic_seconds() - started;
        best = MIN(best, seconds);
        cclp_graph_free(graph);
    }
    (void)unlink(path);
    if (status == CCLP_OK)
        printf("%-24s %6.2f s %6.1f million edges a second\n", kind, best, EDGES / best / 1e6);
    return status;
}

static Status run(Context *context, Backend *backend) {
    (void)backend;
    TRY(measure(context, "numbers", "", false));
    TRY(measure(context, "numbers and a sign", "", true));
    TRY(measure(context, "names", "user", false));
    return measure(context, "long names", "ENSG000000000", false);
}

int main(int argc, char **argv) {
    return run_benchmark(argc, argv, run);
}
