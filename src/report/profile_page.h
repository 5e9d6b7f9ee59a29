/* A profile as CSV, as a plot and as a report, at the paths of their options. */
#pragma once

#include "base/context.h"
#include "base/json.h"

/* `parameter` is the key of the rows' value. */
Status show_profile(Context *context, json_t *figures, const char *parameter);
