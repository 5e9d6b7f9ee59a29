/* Checkpoints of a run. */
#pragma once

#include "solve/part.h"
#include "solve/state.h"

/* Moves the parts' state to and from a checkpoint. */
Status resume_parts(Solver *solver, const Checkpoint *saved);
/* Passes the labels, and what the parts' methods hold, to the request's `save`. */
Status save_checkpoint_of(const Solver *solver);

/* Proofs from a checkpoint, which spare a resumed run its closed branches. They are trusted no more
 * than a certificate: the checker finds what each leaf shows for the part as it is now.
 * Offers the part the proof's upper bound, and keeps a branch as `part->saved_tree`. A proof that
 * does not fit the part is ignored. */
Status resume_proof(Context *context, Part *part, const Proof *saved);
