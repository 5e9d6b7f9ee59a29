#include "api/result.h"
#include "backend/cpu/cpu.h"
#include "selftest/selftest.h"

/* A GPU gets more trials than it has resident warps, so that some must wait for room. */
enum { CHECKED_TRIALS = 1000, WAVES = 2 };

/* On the CPU, checks every instruction set up to the chosen one. */
static Status check_levels(Context *context, Backend *backend, const char **mismatch) {
    do {
        TRY(check_backend(context, backend,
                          (uint32_t)MAX(CHECKED_TRIALS, WAVES * backend->device.batch_runs),
                          mismatch));
    } while (!*mismatch && backend->operations == &CPU_OPERATIONS &&
             --backend->device.simd >= SIMD_PORTABLE);
    return CCLP_OK;
}

static Status describe(Context *context, BackendChoice choice, json_t *list, bool *passed) {
    Backend backend;
    Status status = backend_open(context, choice, &backend);
    const bool available = status == CCLP_OK, checked = available && context->options.check;
    if (!available && choice == context->options.backend)
        return status;
    const char *mismatch = NULL;
    status = checked ? check_levels(context, &backend, &mismatch) : CCLP_OK;
    const bool is_unfinished = checked && context->stop != STOP_NONE;
    if (is_unfinished)
        warn(context, "the check was cut short; it may need a higher --time-limit");
    *passed &= !mismatch && !is_unfinished;
    if (status == CCLP_OK) {
        json_t *entry =
            json_pack("{ss sb ss ss* ss*}", "name", choice == BACKEND_CPU ? "cpu" : "cuda",
                      "available", available, "description",
                      available ? backend.device.description : context->error, "check",
                      !checked        ? NULL
                      : is_unfinished ? "unfinished"
                      : mismatch      ? "failed"
                                      : "passed",
                      "mismatch", mismatch);
        status = check_memory(context, json_array_append_new(list, entry) == 0);
    }
    backend_close(&backend);
    return status;
}

static Status time_backends(Context *context, json_t **rows) {
    Backend cpu, gpu;
    TRY(backend_open(context, BACKEND_CPU, &cpu));
    const bool has_gpu = backend_open(context, BACKEND_CUDA, &gpu) == CCLP_OK;
    const Status status = time_operations(context, &cpu, has_gpu ? &gpu : NULL, rows);
    backend_close(&gpu);
    backend_close(&cpu);
    return status;
}

cclp_status cclp_devices(cclp_context *context, cclp_result **result) {
    *result = NULL;
    begin_job(context, USUAL_TIME_LIMIT);
    json_t *list = json_array(), *timings = NULL;
    bool passed = true;
    Status status = describe(context, BACKEND_CPU, list, &passed);
    if (status == CCLP_OK)
        status = describe(context, BACKEND_CUDA, list, &passed);
    if (status == CCLP_OK && context->options.bench)
        status = time_backends(context, &timings);
    if (status == CCLP_OK)
        status =
            result_new(context,
                       json_pack("{sO sO* so*}", "backends", list, "timings", timings, "passed",
                                 context->options.check ? json_boolean(passed) : NULL),
                       NULL, 0, result);
    json_decref(list);
    json_decref(timings);
    return status;
}
