#include "mpi/message.h"

#include "mpi/ranks.h"

#include <string.h>

void serialise_bytes(Message *message, void *data, size_t bytes) {
    if (bytes == 0)
        return;
    if (message->is_reading) {
        message->failed |= bytes > message->bytes.size - message->position;
        if (message->failed)
            memset(data, 0, bytes);
        else
            memcpy(data, message->bytes.data + message->position, bytes);
        message->position += message->failed ? 0 : bytes;
    } else if (!(message->failed |= !VECTOR_RESERVE(message->bytes, message->bytes.size + bytes))) {
        memcpy(message->bytes.data + message->bytes.size, data, bytes);
        message->bytes.size += bytes;
    }
}

void serialise_array(Message *message, Arena *arena, void *items, size_t count, size_t item_size) {
    void *array = NULL;
    memcpy(&array, items, sizeof array);
    bool is_there = array;
    SERIALISE(message, is_there);
    if (message->is_reading) {
        array = is_there ? arena_allocate(arena, count, item_size) : NULL;
        memcpy(items, &array, sizeof array);
        message->failed |= is_there && !array;
    }
    if (array)
        serialise_bytes(message, array, count * item_size);
}

void serialise_vector(Message *message, void *data, size_t *size, size_t *capacity,
                      size_t item_size) {
    void *items = NULL;
    SERIALISE(message, *size);
    if (message->is_reading) {
        memcpy(data, &items, sizeof items);
        *capacity = 0;
        message->failed |= *size && !vector_grow(data, capacity, *size, item_size);
        if (message->failed)
            *size = 0;
    }
    memcpy(&items, data, sizeof items);
    serialise_bytes(message, items, *size * item_size);
}

Status send_message(Context *context, int rank, Message *message) {
    const size_t size = message->failed ? 0 : message->bytes.size;
    Status status = SEND(context, rank, size);
    if (status == CCLP_OK)
        status = send_bytes(context, rank, message->bytes.data, size);
    VECTOR_FREE(message->bytes);
    return status;
}

Status receive_message(Context *context, int rank, Message *message) {
    *message = (Message){.is_reading = true};
    size_t size = 0;
    TRY(RECEIVE(context, rank, size));
    TRY(check_memory(context, VECTOR_RESERVE(message->bytes, size)));
    message->bytes.size = size;
    return receive_bytes(context, rank, message->bytes.data, size);
}

Status serialise_status(Message *message, Context *context, Status status) {
    SERIALISE(message, status);
    if (status != CCLP_OK)
        SERIALISE(message, context->error);
    return message->failed ? out_of_memory(context) : status;
}
