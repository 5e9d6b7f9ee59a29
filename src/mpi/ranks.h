/* Messages between rank 0 and its workers. Only rank 0 decides anything, so that clocks and signals
 * cannot put the ranks out of step. Structures are sent as bytes, between copies of one build. */
#pragma once

#include "base/context.h"

typedef enum {
    TASK_DISMISS,
    TASK_TRIALS,
    TASK_SWEEP,
    TASK_COMPARE,
    TASK_TURNS,
    TASK_SUBPROBLEMS,
    TASK_STATE,
    TASKS
} Task;
enum { ALL_WORKERS = -1 };

/* Between these, the workers follow that task's own exchange. */
Status begin_task(Context *context, Task task);
static inline void end_task(Context *context) {
    context->ranks.is_busy = false;
}

/* `rank` may be ALL_WORKERS. */
Status send_bytes(Context *context, int rank, const void *data, size_t bytes);
Status receive_bytes(Context *context, int rank, void *data, size_t bytes);
#define SEND(context, rank, object) send_bytes(context, rank, &(object), sizeof(object))
#define RECEIVE(context, rank, object) receive_bytes(context, rank, &(object), sizeof(object))

/* From rank 0 to all workers. */
Status send_texts(Context *context, const char *const *texts, int count);
Status receive_texts(Context *context, Arena *arena, const char ***texts, int *count);
