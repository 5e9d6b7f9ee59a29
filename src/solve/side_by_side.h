/* Runs the turns of many small parts at once, each on one thread. Parts are independent, so this
 * changes no result. */
#pragma once

#include "solve/schedule.h"

/* False where a turn needs something that threads cannot share: a GPU, other ranks, or a GLPK that
 * keeps its state in globals. */
bool can_run_side_by_side(const Context *context, const Backend *backend);
Status take_turns_side_by_side(Context *context, Part *parts, const int32_t *chosen, int32_t count);
