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
    return CCLP_OK;
}
#else
static Status load_cuda(Context *context, const Operations **operations) {
    (void)operations;
    return fail(context, CCLP_ERROR_DEVICE,
                "this build has no CUDA: nvcc was not found or not used");
}
#endif

/* Opening CUDA takes up to a second, and so does loading its libraries. A launch and its copies
 * take a fraction of a millisecond. */
static const double OPENING_STEPS = 2e9, LIBRARY_STEPS = 1e9, LAUNCH_STEPS = 2e6;

static Status open_device(Context *context, const Operations *operations, Device *device) {
    if (strcmp(operations->version, SEAM_VERSION) != 0)
        return fail(context, CCLP_ERROR_DEVICE,
                    "the CUDA module is of another release: it has \"%s\", and not \"%s\"",
                    operations->version, SEAM_VERSION);
    *device = (Device){.threads = thread_count(context),
                       .simd = (int)context->options.simd,
                       .ordinal = (int)context->options.device,
                       .local_rank = context->ranks.local_rank};
    const Status status = operations->open(device);
    return status == CCLP_OK ? status : fail(context, status, "%s", device->error);
}

Status backend_open_with(Context *context, const Operations *operations, Backend *backend) {
    memset(backend, 0, sizeof *backend);
    TRY(open_device(context, operations, &backend->device));
    backend->operations = operations;
    backend->context = context;
    return CCLP_OK;
}

static Status find_cuda(Context *context, const Operations **operations) {
    *operations = context->cuda_stand_in;
    return *operations ? CCLP_OK : load_cuda(context, operations);
}

Status backend_open(Context *context, BackendChoice choice, Backend *backend) {
    const Operations *operations = &CPU_OPERATIONS;
    backend->operations = NULL;
    if (choice == BACKEND_CUDA || (choice == BACKEND_AUTO && context->options.device >= 0))
        TRY(find_cuda(context, &operations));
    TRY(backend_open_with(context, operations, backend));
    if (choice == BACKEND_AUTO && operations == &CPU_OPERATIONS)
        backend->gpu.state = GPU_UNTRIED;
    return CCLP_OK;
}

static void close_gpu(Backend *backend) {
    if (backend->gpu.state == GPU_OPEN)
        backend->gpu.operations->close(&backend->gpu.device);
    backend->gpu.state = GPU_RULED_OUT;
}

void backend_close(Backend *backend) {
    if (!backend->operations)
        return;
    if (backend->gpu.state == GPU_UNTRIED)
        note(backend->context, "using the CPU (there was too little work to open a GPU for)");
    close_gpu(backend);
    if (backend->operations->close)
        backend->operations->close(&backend->device);
    backend->operations = NULL;
}

const char *backend_name(const Backend *backend) {
    return (backend->gpu.was_used ? backend->gpu.operations : backend->operations)->name;
}

/* Matrices round differently on a GPU, so where they run depends on their own size alone. */
bool gpu_takes(Context *context, Backend *backend, Workload work) {
    if (backend->gpu.state == GPU_RULED_OUT || backend->is_shared)
        return false;
    const bool is_eager = context->cuda_stand_in;
    if (!is_eager && work.steps < (work.needs_libraries ? LIBRARY_STEPS : LAUNCH_STEPS))
        return false;
    backend->gpu.work_offered += work.steps;
    if (backend->gpu.state == GPU_UNTRIED &&
        (is_eager || work.needs_libraries || backend->gpu.work_offered >= OPENING_STEPS)) {
        const bool is_open =
            find_cuda(context, &backend->gpu.operations) == CCLP_OK &&
            open_device(context, backend->gpu.operations, &backend->gpu.device) == CCLP_OK;
        backend->gpu.state = is_open ? GPU_OPEN : GPU_RULED_OUT;
        if (!is_open)
            note(context, "using the CPU (%s)", context->error);
    }
    return backend->gpu.state == GPU_OPEN;
}

bool gpu_has_done(Context *context, Backend *backend, Status status) {
    backend->gpu.was_used |= status == CCLP_OK;
    if (status != CCLP_OK) {
        note(context, "warning: finishing on the CPU (%s)", backend->gpu.device.error);
        close_gpu(backend);
    }
    return status == CCLP_OK;
}

Status backend_status(Context *context, const Backend *backend, Status status) {
    return status == CCLP_OK ? status : fail(context, status, "%s", backend->device.error);
}
