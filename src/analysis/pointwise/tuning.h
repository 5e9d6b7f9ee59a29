/* The search for a better rule. */
#pragma once

#include "analysis/pointwise/descent.h"

Status tune_rule(Context *context, Backend *backend, const Rule *start, Rule **tuned);
