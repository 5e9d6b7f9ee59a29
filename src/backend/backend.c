#include "backend/backend.h"

#include "base/module.h"

#include <string.h>

#ifdef CCLP_CUDA_MODULE
/* Nothing is unloaded: the CUDA runtime keeps threads and exit handlers. */
static Status load_cuda(Context *context, const Operations **operations) {
    if (!dlopen("libcuda.so.1", RTLD_LAZY))
        return fail(context, CCLP_ERROR_DEVICE, "no NVIDIA driver: libcuda.so.1 cannot be loaded");
    void *module = open_module(&CPU_OPERATIONS, CCLP_CUDA_MODULE, RTLD_NOW),
         *symbol = module ? dlsym(module, "cclp_cuda_operations") : NULL;
    if (!symbol)
        return fail(context, CCLP_ERROR_DEVICE, "cannot load the CUDA module: %s", dlerror());
    const Operations *(*entry)(void) = NULL;
    memcpy(&entry, &symbol, sizeof entry);
    *operations = entry();
    if (strcmp((*operations)->version, CCLP_VERSION) != 0)
        return fail(context, CCLP_ERROR_DEVICE, "the CUDA module belongs to cclp %s",
                    (*operations)->version);
    return CCLP_OK;
}
#else
static Status load_cuda(Context *context, const Operations **operations) {
    (void)operations;
    return fail(context, CCLP_ERROR_DEVICE,
                "this build has no CUDA: nvcc was not found or not used");
}
#endif

Status backend_open_with(Context *context, const Operations *operations, Backend *backend) {
    *backend = (Backend){operations,
                         {.threads = thread_count(context),
                          .simd = (int)context->options.simd,
                          .ordinal = (int)context->options.device,
                          .local_rank = context->ranks.local_rank}};
    const Status status = backend_status(context, backend, operations->open(&backend->device));
    if (status != CCLP_OK)
        backend->operations = NULL;
    return status;
}

Status backend_open(Context *context, BackendChoice choice, Backend *backend) {
    backend->operations = NULL;
    if (choice != BACKEND_CPU) {
        const Operations *cuda = NULL;
        Status status = load_cuda(context, &cuda);
        if (status == CCLP_OK)
            status = backend_open_with(context, cuda, backend);
        if (status == CCLP_OK || choice == BACKEND_CUDA || context->options.device >= 0)
            return status;
        note(context, "using the CPU (%s)", context->error);
    }
    return backend_open_with(context, &CPU_OPERATIONS, backend);
}

void backend_close(Backend *backend) {
    if (backend->operations && backend->operations->close)
        backend->operations->close(&backend->device);
    backend->operations = NULL;
}

Status backend_status(Context *context, const Backend *backend, Status status) {
    return status == CCLP_OK ? status : fail(context, status, "%s", backend->device.error);
}
