/* The main function of the benchmarks in C. */
#pragma once

#include "backend/backend.h"

#include <stdio.h>

/* Arguments are pairs of an option's name and value, such as: simd avx2 threads 1 */
static inline int run_benchmark(int argc, char **argv, Status (*run)(Context *, Backend *)) {
    Context *context = cclp_context_new();
    if (!context)
        return 1;
    Backend backend = {0};
    Status status = cclp_set_option(context, "time-limit", "600");
    for (int i = 1; status == CCLP_OK && i + 1 < argc; i += 2)
        status = cclp_set_option(context, argv[i], argv[i + 1]);
    if (status == CCLP_OK)
        status = backend_open(context, (BackendChoice)context->options.backend, &backend);
    if (status == CCLP_OK) {
        printf("%s: %s\n", backend.operations->name, backend.device.description);
        status = run(context, &backend);
    }
    if (status != CCLP_OK)
        (void)fprintf(stderr, "%s\n", cclp_error(context));
    backend_close(&backend);
    cclp_context_free(context);
    return status != CCLP_OK;
}
