/* What both methods of `lp` say of their solution, and the result that holds it. */
#pragma once

#include "api/result.h"
#include "model/spread.h"

/* Takes over `figures` and the sets of `z`, and writes the file of the option "output". If only
 * that fails, there is a result all the same. */
Status make_lp_result(Context *context, const Instance *instance, json_t *figures, SetList *z,
                      SolutionState state, Spread *spread, Result **result);
