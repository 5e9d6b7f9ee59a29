/* What the families of instances share. */
#pragma once

#include "base/random.h"
#include "model/instance.h"
#include "model/sets.h"

typedef struct {
    Context *context;
    Random random;
    const Graph *base; /* of a line graph; NULL for a complete one */
    int32_t n;
    IntVector endpoints;
    SetList z;
} Builder;

/* Sets the number of vertices, unless the instance would pass the limits. */
Status check_size(Builder *builder, double vertices, double edges);
Status add_edge(Builder *builder, int32_t u, int32_t v);
