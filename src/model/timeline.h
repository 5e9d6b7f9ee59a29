/* The cost and the bound over time, in the user's weights, thinned out to fit. */
#pragma once

#include "base/memory.h"

enum { MAX_MOMENTS = 256 };

typedef struct {
    double seconds, cost, bound;
} Moment;

typedef struct {
    int count;
    Moment moments[MAX_MOMENTS];
} Timeline;

void record_moment(Timeline *timeline, double seconds, double cost, double bound);
