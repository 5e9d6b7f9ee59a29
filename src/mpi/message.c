#include "mpi/message.h"

#include "mpi/ranks.h"

#include <string.h>

void wire_bytes(Wire *wire, void *data, size_t bytes) {
    if (bytes == 0)
        return;
    if (wire->is_reading) {
        wire->failed |= bytes > wire->bytes.size - wire->position;
        if (wire->failed)
            memset(data, 0, bytes);
        else
            memcpy(data, wire->bytes.data + wire->position, bytes);
        wire->position += wire->failed ? 0 : bytes;
    } else if (!(wire->failed |= !VECTOR_RESERVE(wire->bytes, wire->bytes.size + bytes))) {
        memcpy(wire->bytes.data + wire->bytes.size, data, bytes);
        wire->bytes.size += bytes;
    }
}

void wire_array(Wire *wire, Arena *arena, void *items, size_t count, size_t item_size) {
    void *array = NULL;
    memcpy(&array, items, sizeof array);
    bool is_there = array;
    WIRE(wire, is_there);
    if (wire->is_reading) {
        array = is_there ? arena_allocate(arena, count, item_size) : NULL;
        memcpy(items, &array, sizeof array);
        wire->failed |= is_there && !array;
    }
    if (array)
        wire_bytes(wire, array, count * item_size);
}

void wire_vector(Wire *wire, void *data, size_t *size, size_t *capacity, size_t item_size) {
    void *items = NULL;
    WIRE(wire, *size);
    if (wire->is_reading) {
        memcpy(data, &items, sizeof items);
        *capacity = 0;
        wire->failed |= *size && !vector_grow(data, capacity, *size, item_size);
        if (wire->failed)
            *size = 0;
    }
    memcpy(&items, data, sizeof items);
    wire_bytes(wire, items, *size * item_size);
}

Status send_wire(Context *context, int rank, Wire *wire) {
    const size_t size = wire->failed ? 0 : wire->bytes.size;
    Status status = SEND(context, rank, size);
    if (status == CCLP_OK)
        status = send_bytes(context, rank, wire->bytes.data, size);
    VECTOR_FREE(wire->bytes);
    return status;
}

Status receive_wire(Context *context, int rank, Wire *wire) {
    *wire = (Wire){.is_reading = true};
    size_t size = 0;
    TRY(RECEIVE(context, rank, size));
    TRY(check_memory(context, VECTOR_RESERVE(wire->bytes, size)));
    wire->bytes.size = size;
    return receive_bytes(context, rank, wire->bytes.data, size);
}

Status wire_status(Wire *wire, Context *context, Status status) {
    WIRE(wire, status);
    if (status != CCLP_OK)
        WIRE(wire, context->error);
    return wire->failed ? out_of_memory(context) : status;
}
