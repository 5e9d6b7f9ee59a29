/* A worker's side of a sweep. */
#pragma once

#include "backend/backend.h"

/* Adds to `*rows`. */
Status serve_sweep(Context *context, Backend *backend, int64_t *rows);
