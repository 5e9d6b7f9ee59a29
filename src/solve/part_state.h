/* What the bounds of one part have learnt, as a checkpoint in the part's own numbers and units. It
 * has no labels, and no duals unless the columns have started. */
#pragma once

#include "model/checkpoint.h"
#include "solve/part.h"

/* Always call checkpoint_free(). False if out of memory. */
bool part_save(const Part *part, Checkpoint *saved);
Status part_resume(Context *context, Part *part, const Checkpoint *saved);

/* Each starts one bound. `map` gives each saved vertex's number in the part, or -1, and a saved
 * weight of 1 is `units` of the part's. */
Status part_resume_stars(Context *context, Part *part, StarSnapshot saved, const int32_t *map,
                         int32_t saved_vertices, double units);
Status part_resume_cycles(Context *context, Part *part, const SetList *saved, const int32_t *map,
                          double units);
/* Whose LPs the saved ones are: the part's own, or once part_start_rest() has found hubs, its
 * rest's. */
Part *part_to_resume(Part *part);
