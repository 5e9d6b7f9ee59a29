/* A message between ranks. One function describes a structure's place in it, and serves both to
 * write and to read, so that the two cannot differ. After a failure, reading yields zeros. */
#pragma once

#include "base/context.h"

typedef struct {
    VECTOR(char) bytes;
    size_t position; /* in reading */
    bool is_reading, failed;
} Message;

void serialise_bytes(Message *message, void *data, size_t bytes);
#define SERIALISE(message, object) serialise_bytes(message, &(object), sizeof(object))

/* Reading overwrites `*items` by a new array in the arena, or by NULL if that was sent. */
void serialise_array(Message *message, Arena *arena, void *items, size_t count, size_t item_size);
#define SERIALISE_ARRAY(message, arena, items, count)                                              \
    serialise_array(message, arena, &(items), (size_t)(count), sizeof *(items))

/* Reading overwrites the vector, without freeing it. */
void serialise_vector(Message *message, void *data, size_t *size, size_t *capacity,
                      size_t item_size);
#define SERIALISE_VECTOR(message, vector)                                                          \
    serialise_vector(message, &(vector).data, &(vector).size, &(vector).capacity,                  \
                     sizeof *(vector).data)

/* Sends the message and frees it. One that has failed arrives as failed. */
Status send_message(Context *context, int rank, Message *message);
/* Always free its bytes. */
Status receive_message(Context *context, int rank, Message *message);
/* Carries a worker's status and error to rank 0, and returns that status. */
Status serialise_status(Message *message, Context *context, Status status);
