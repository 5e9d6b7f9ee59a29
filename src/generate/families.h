/* The families of instances, by name. */
#pragma once

#include "generate/builder.h"

typedef struct {
    const char *name;
    Status (*build)(Builder *, const Options *);
    enum { KNOWN_NOTHING, KNOWN_SOLUTION, KNOWN_CLUSTERING } known; /* what `z` then holds */
    const char *idle_options;                                       /* those of other families */
    bool takes_base;
} Family;

/* NULL if there is none of that name. */
const Family *find_family(const char *name);
