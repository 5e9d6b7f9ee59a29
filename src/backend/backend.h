/* Chooses and opens a back end. */
#pragma once

#include "backend/seam.h"
#include "base/context.h"

typedef struct {
    const Operations *operations;
    Device device;
} Backend;

extern const Operations CPU_OPERATIONS;

/* BACKEND_AUTO falls back to the CPU and notes why. After a failure nothing needs closing. */
Status backend_open(Context *context, BackendChoice choice, Backend *backend);
Status backend_open_with(Context *context, const Operations *operations, Backend *backend);
void backend_close(Backend *backend);
/* Passes on the status of an operation, with the device's message. */
Status backend_status(Context *context, const Backend *backend, Status status);

#define RUN_ON(context, backend, operation, ...)                                                   \
    backend_status(context, backend,                                                               \
                   (backend)->operations->operation(&(backend)->device, __VA_ARGS__))
