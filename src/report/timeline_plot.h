/* A value and its bound over time. */
#pragma once

#include "io/file.h"
#include "model/timeline.h"

/* `value_name` and `bound_name` are the two lines' in the key. */
void draw_timeline(OutputFile *page, const Timeline *timeline, double seconds,
                   const char *value_name, const char *bound_name);
