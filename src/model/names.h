/* A table that numbers distinct names in order of first appearance. */
#pragma once

#include "base/memory.h"
#include "base/number.h"

typedef struct {
    VECTOR(char) text;
    VECTOR(size_t) end; /* of each name in `text` */
    int32_t *slots;     /* open addressing: a name's number plus 1, or 0 */
    size_t slot_count;
} Names;

/* Returns -1 if the name is absent. */
int32_t names_find(const Names *names, Span name);
/* Starts to load what names_find() will need. */
void names_prefetch(const Names *names, Span name);
/* Adds the name if it is absent; returns -1 when out of memory. */
int32_t names_add(Names *names, Span name);
Span names_get(const Names *names, int32_t number);
void names_free(Names *names);
