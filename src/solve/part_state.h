/* What the bounds of one part have learnt, as a checkpoint in the part's own numbers and units. It
 * has no labels, and no duals unless the columns have started. */
#pragma once

#include "model/checkpoint.h"
#include "solve/part.h"

/* Always call checkpoint_free(). False if out of memory. */
bool part_save(const Part *part, Checkpoint *saved);
Status part_resume(Context *context, Part *part, const Checkpoint *saved);
