/* `lp --method subcluster`. */
#pragma once

#include "api/result.h"

Status solve_by_subclusters(Context *context, const Instance *instance, Result **result);
