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

/* Assumed, in nanoseconds: opening CUDA or one of its libraries; a call with its copies; a launch;
 * an instruction that waits for the one before; and one of many, on a card of about 100
 * multiprocessors. */
static const double OPENING = 1e9, CALL = 1e5, LAUNCH = 5e3, DEPENDENT_INSTRUCTION = 6,
                    INSTRUCTION = 0.01;
/* The card's time is a guess, so it must seem this many times as fast. */
static const double MARGIN = 2;

static Status open_device(Context *context, const Operations *operations, Device *device) {
    if (strcmp(operations->version, INTERFACE_VERSION) != 0)
        return fail(context, CCLP_ERROR_DEVICE,
                    "the CUDA module is of another release: it has \"%s\", and not \"%s\"",
                    operations->version, INTERFACE_VERSION);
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
    if (choice == BACKEND_CUDA)
        TRY(find_cuda(context, &operations));
    TRY(backend_open_with(context, operations, backend));
    if (choice == BACKEND_AUTO)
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
        note(backend->context,
             "using the CPU (a GPU would not have saved the time that it takes to open)");
    close_gpu(backend);
    if (backend->operations->close)
        backend->operations->close(&backend->device);
    backend->operations = NULL;
}

const char *backend_name(const Backend *backend) {
    return (backend->gpu.was_used ? backend->gpu.operations : backend->operations)->name;
}

/* Matrices round differently on a GPU, so where they run depends on their own size alone. */
double time_saved_by_gpu(Workload work, int threads) {
    if (work.library != NO_LIBRARY)
        return work.nanoseconds >= OPENING ? work.nanoseconds : 0;
    const double on_cpu = work.nanoseconds / MAX(MIN(work.pieces, threads), 1),
                 on_gpu = CALL + LAUNCH * work.launches +
                          MAX(INSTRUCTION * work.instructions, DEPENDENT_INSTRUCTION * work.chain);
    return on_cpu >= MARGIN * on_gpu ? on_cpu - on_gpu : 0;
}

bool gpu_takes(Context *context, Backend *backend, Workload work) {
    if (backend->gpu.state == GPU_RULED_OUT || backend->is_shared ||
        backend->gpu.lacks[work.library])
        return false;
    const double saved =
        context->cuda_stand_in ? OPENING : time_saved_by_gpu(work, backend->device.threads);
    if (saved == 0)
        return false;
    backend->gpu.time_saved += saved;
    backend->gpu.library_in_use = work.library;
    if (backend->gpu.state == GPU_UNTRIED && backend->gpu.time_saved >= OPENING) {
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
    if (backend->gpu.device.lacks_library) {
        warn(context, "doing these matrices on the CPU (%s)", backend->gpu.device.error);
        backend->gpu.lacks[backend->gpu.library_in_use] = true;
        backend->gpu.device.lacks_library = false;
    } else if (status != CCLP_OK) {
        warn(context, "finishing on the CPU (%s)", backend->gpu.device.error);
        close_gpu(backend);
    }
    return status == CCLP_OK;
}

Status backend_status(Context *context, const Backend *backend, Status status) {
    return status == CCLP_OK ? status : fail(context, status, "%s", backend->device.error);
}
