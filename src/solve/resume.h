/* Moves the parts' state to and from a checkpoint. */
#pragma once

#include "solve/state.h"

Status resume_parts(Solver *solver, const Checkpoint *saved);
/* The solver's `labels` must be up to date. Always call checkpoint_free(). */
Status take_checkpoint(const Solver *solver, Checkpoint *checkpoint);
