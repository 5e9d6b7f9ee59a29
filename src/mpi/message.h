/* A message between ranks. One function describes a structure's place in it, and serves both to
 * write and to read, so that the two cannot differ. After a failure, reading yields zeros. */
#pragma once

#include "base/context.h"

typedef struct {
    VECTOR(char) bytes;
    size_t position; /* in reading */
    bool is_reading, failed;
} Wire;

void wire_bytes(Wire *wire, void *data, size_t bytes);
#define WIRE(wire, object) wire_bytes(wire, &(object), sizeof(object))

/* Reading overwrites `*items` by a new array in the arena, or by NULL if that was sent. */
void wire_array(Wire *wire, Arena *arena, void *items, size_t count, size_t item_size);
#define WIRE_ARRAY(wire, arena, items, count)                                                      \
    wire_array(wire, arena, &(items), (size_t)(count), sizeof *(items))

/* Reading overwrites the vector, without freeing it. */
void wire_vector(Wire *wire, void *data, size_t *size, size_t *capacity, size_t item_size);
#define WIRE_VECTOR(wire, vector)                                                                  \
    wire_vector(wire, &(vector).data, &(vector).size, &(vector).capacity, sizeof *(vector).data)

/* Sends the message and frees it. One that has failed arrives as failed. */
Status send_wire(Context *context, int rank, Wire *wire);
/* Always free its bytes. */
Status receive_wire(Context *context, int rank, Wire *wire);
/* Carries a worker's status and error to rank 0, and returns that status. */
Status wire_status(Wire *wire, Context *context, Status status);
