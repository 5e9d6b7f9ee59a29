/* The report of `lp`. */
#pragma once

#include "base/context.h"
#include "base/json.h"
#include "model/spread.h"
#include "model/timeline.h"

Status write_lp_page(Context *context, json_t *figures, const Timeline *timeline,
                     const Spread *spread, SolutionState state);
