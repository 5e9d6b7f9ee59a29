/* `baseline`, in two halves, so that one relaxation can serve many seeds. */
#pragma once

#include "api/result.h"
#include "paper/baseline.h"

/* The half that follows relax_for_baseline(). */
Status finish_baseline(Context *context, const Instance *instance, Baseline baseline,
                       const RelaxedSolution *relaxation, Result **result);
