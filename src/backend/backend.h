/* Chooses a back end, and runs the back end's operations on it. */
#pragma once

#include "backend/work.h"
#include "base/context.h"

typedef enum { GPU_RULED_OUT, GPU_UNTRIED, GPU_OPEN } GpuState;

typedef struct {
    const Operations *operations;
    Device device;

    /* Under BACKEND_AUTO those are the CPU's. The GPU is opened once there has been enough work,
     * and takes the operations that suit it until one fails. */
    struct {
        GpuState state;
        const Operations *operations;
        Device device;
        double time_saved; /* in nanoseconds, had it been open from the start */
        GpuLibrary library_in_use;
        bool lacks[LIBRARIES];
        bool was_used;
    } gpu;
    bool is_shared; /* by threads, which all keep to the CPU */
    atomic_ullong uploads;
    Context *context;
} Backend;

extern const Operations CPU_OPERATIONS;

/* After a failure nothing needs closing. */
Status backend_open(Context *context, BackendChoice choice, Backend *backend);
Status backend_open_with(Context *context, const Operations *operations, Backend *backend);
void backend_close(Backend *backend);
/* "cuda" if any operation has run there. */
const char *backend_name(const Backend *backend);

/* The device that batches should be sized for. */
static inline const Device *busiest_device(const Backend *backend) {
    return backend->gpu.state == GPU_OPEN && !backend->is_shared ? &backend->gpu.device
                                                                 : &backend->device;
}

/* A name for a large input that a device may keep. */
static inline uint64_t new_upload(Backend *backend) {
    return ++backend->uploads;
}

/* In nanoseconds, against so many threads; 0 unless an open GPU would clearly win. */
double time_saved_by_gpu(Workload work, int threads);

/* The steps of RUN_ON. */
bool gpu_takes(Context *context, Backend *backend, Workload work);
bool gpu_has_done(Context *context, Backend *backend, Status status);
Status backend_status(Context *context, const Backend *backend, Status status);

#define RUN_ON(context, backend, operation, ...)                                                   \
    (gpu_takes(context, backend, work_of_##operation(__VA_ARGS__)) &&                              \
             gpu_has_done(                                                                         \
                 context, backend,                                                                 \
                 (backend)->gpu.operations->operation(&(backend)->gpu.device, __VA_ARGS__))        \
         ? CCLP_OK                                                                                 \
         : backend_status(context, backend,                                                        \
                          (backend)->operations->operation(&(backend)->device, __VA_ARGS__)))
