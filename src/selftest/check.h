/* Compares a back end with the scalar reference, on instances made to reach every kernel path. */
#pragma once

#include "backend/backend.h"

/* `mismatch` receives the name of the first operation that differs, or NULL. */
Status check_backend(Context *context, Backend *backend, uint32_t trials, const char **mismatch);
