/* A worker's side of `compare`. */
#pragma once

#include "base/context.h"

/* Adds to `*graphs`. */
Status serve_comparison(Context *context, int64_t *graphs);
