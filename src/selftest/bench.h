/* Times every operation of the back end, with its copies, on work that could fill a GPU. */
#pragma once

#include "backend/backend.h"
#include "base/json.h"

/* Makes a row for each operation. `gpu` may be NULL. */
Status time_operations(Context *context, Backend *cpu, Backend *gpu, json_t **rows);
