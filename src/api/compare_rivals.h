/* The clusterings of other tools: from their files, their commands or a function. */
#pragma once

#include "api/compare_methods.h"

/* One run, with the context's seed. `*seconds` is NaN for a file, and leaves out the reading. */
Status run_rival(Context *context, const cclp_rival *rival, const char *path,
                 const Instance *instance, int32_t *labels, double *seconds);
