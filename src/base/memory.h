/* Checked allocation: arenas for arrays that die together, vectors for those that grow. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Calls `release` with the address of a local variable, however its scope is left. */
#define SCOPED(release) __attribute__((cleanup(release), unused))

/* Zero-initialise, allocate any number of arrays, then test `failed` once. */
typedef struct {
    struct ArenaBlock *blocks;
    bool failed;
} Arena;

/* Zeroed memory on a cache-line boundary, or NULL with `failed` set. */
void *arena_allocate(Arena *arena, size_t count, size_t item_size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, (size_t)(count), sizeof(type)))
#define ARENA_COPY(arena, items, count) arena_copy(arena, items, (size_t)(count), sizeof *(items))

#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *data;                                                                                \
        size_t size, capacity;                                                                     \
    }

typedef VECTOR(int32_t) IntVector;

/* `data` is the address of the vector's pointer. On failure the vector is unchanged. */
bool vector_grow(void *data, size_t *capacity, size_t needed, size_t item_size);

#define VECTOR_RESERVE(vector, needed)                                                             \
    ((size_t)(needed) <= (vector).capacity ||                                                      \
     vector_grow(&(vector).data, &(vector).capacity, (size_t)(needed), sizeof *(vector).data))
#define VECTOR_PUSH(vector, ...)                                                                   \
    (VECTOR_RESERVE(vector, (vector).size + 1) &&                                                  \
     ((vector).data[(vector).size++] = (__VA_ARGS__), true))
#define VECTOR_FREE(vector)                                                                        \
    (free((vector).data), (vector).data = NULL, (void)((vector).size = (vector).capacity = 0))
