/* Moves the parts' state to and from a checkpoint. */
#pragma once

#include "solve/state.h"

Status resume_parts(Solver *solver, const Checkpoint *saved);
/* Passes the labels, and what the parts' methods hold, to the request's `save`. */
Status save_checkpoint_of(const Solver *solver);
