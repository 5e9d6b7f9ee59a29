/* What a sweep varies. */
#pragma once

#include "base/context.h"
#include "model/names.h"

enum { MAX_AXES = 8, MAX_SWEEP_ROWS = 10000000 };

typedef struct {
    Span name;
    Names values;
} Axis;

/* Parses "NAME=A,B,C", where each item is a value or FROM:TO:STEP. */
Status axis_parse(Context *context, const char *range, Axis *axis);
