/* Chooses the components for the bitset kernel, and builds their tables. */
#pragma once

#include "round/plan.h"

/* For the plan's pivot rule. False if out of memory. */
bool build_bitsets(const TrialPlan *trials, Arena *arena, BitsetTables *tables);
