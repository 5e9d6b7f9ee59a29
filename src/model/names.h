/* A table that numbers distinct names in order of first appearance. */
#pragma once

#include "base/memory.h"
#include "base/number.h"

enum { NAME_BATCH = 256 };

/* The key holds a short name whole, so that finding it takes one cache miss, and the hash of a
 * longer one. */
typedef struct {
    uint64_t head;
    uint32_t tail;
    int32_t number; /* of the name, plus 1; 0 if the slot is empty */
} NameSlot;

typedef struct {
    VECTOR(char) text;
    VECTOR(size_t) end; /* of each name in `text` */
    NameSlot *slots;    /* open addressing */
    size_t slot_count;
    Arena arena;
} Names;

/* Returns -1 if the name is absent. */
int32_t names_find(const Names *names, Span name);
/* The same for up to NAME_BATCH names, whose cache misses overlap. */
void names_find_all(const Names *names, const Span *wanted, int count, int32_t *numbers);
/* Adds the name if it is absent; returns -1 when out of memory. */
int32_t names_add(Names *names, Span name);
Span names_get(const Names *names, int32_t number);
/* Makes a later lookup of the name quicker. */
void names_prefetch(const Names *names, Span name);
void names_free(Names *names);
