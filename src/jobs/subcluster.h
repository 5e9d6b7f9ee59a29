/* `lp --method subcluster`. */
#pragma once

#include "jobs/result.h"

Status solve_by_subclusters(Context *context, const Instance *instance, Result **result);
