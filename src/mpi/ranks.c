#include "mpi/ranks.h"

#include <string.h>

Status begin_task(Context *context, Task task) {
    if (context->ranks.is_busy)
        return fail(context, CCLP_ERROR_RESOURCE, "the other ranks are still in a job that failed");
    context->ranks.is_busy = context->ranks.workers > 0;
    return SEND(context, ALL_WORKERS, task);
}

Status send_bytes(Context *context, int rank, const void *data, size_t bytes) {
    const Ranks *ranks = &context->ranks;
    const int last = rank == ALL_WORKERS ? ranks->workers : rank;
    for (int to = rank == ALL_WORKERS ? 1 : rank; bytes && to <= last; to++)
        if (ranks->send(ranks->user, to, data, (int64_t)bytes) != 0)
            return fail(context, CCLP_ERROR_RESOURCE, "cannot send to rank %d", to);
    return CCLP_OK;
}

Status receive_bytes(Context *context, int rank, void *data, size_t bytes) {
    const Ranks *ranks = &context->ranks;
    return !bytes || ranks->receive(ranks->user, rank, data, (int64_t)bytes) == 0
               ? CCLP_OK
               : fail(context, CCLP_ERROR_RESOURCE, "cannot receive from rank %d", rank);
}

Status send_texts(Context *context, const char *const *texts, int count) {
    TRY(SEND(context, ALL_WORKERS, count));
    for (int i = 0; i < count; i++) {
        const size_t length = strlen(texts[i]);
        TRY(SEND(context, ALL_WORKERS, length));
        TRY(send_bytes(context, ALL_WORKERS, texts[i], length));
    }
    return CCLP_OK;
}

Status receive_texts(Context *context, Arena *arena, const char ***texts, int *count) {
    TRY(RECEIVE(context, 0, *count));
    TRY(check_memory(context, (*texts = ARENA_NEW(arena, const char *, *count)) != NULL));
    for (int i = 0; i < *count; i++) {
        size_t length = 0;
        TRY(RECEIVE(context, 0, length));
        char *text = ARENA_NEW(arena, char, length + 1);
        TRY(check_memory(context, text));
        TRY(receive_bytes(context, 0, text, length));
        (*texts)[i] = text;
    }
    return CCLP_OK;
}
