/* Proofs from a checkpoint, which spare a resumed run its closed branches. They are trusted no more
 * than a certificate: the checker finds what each leaf shows for the part as it is now. */
#pragma once

#include "solve/part.h"

/* Offers the part the proof's upper bound, and keeps a branch as `part->saved_tree`. A proof that
 * does not fit the part is ignored. */
Status resume_proof(Context *context, Part *part, const Proof *saved);
