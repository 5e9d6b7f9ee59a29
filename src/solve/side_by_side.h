/* Runs independent tasks at once, each on one thread. That changes no result. */
#pragma once

#include "backend/backend.h"

/* It gets a context of its own, with one thread. */
typedef Status SideTask(Context *context, void *user, int32_t index);

/* Runs the tasks from the last to the first. A single one, or all if GLPK keeps its state in
 * globals, run in the caller's context. */
Status run_side_by_side(Context *context, SideTask *task, void *user, int32_t count);
/* The same for tasks that use a back end. On a GPU they take turns. */
Status share_backend(Context *context, Backend *backend, SideTask *task, void *user, int32_t count);
