/* Serialises the solver's structures for other ranks. Reading overwrites a structure, and leaves
 * one that can be freed even if the message has failed. */
#pragma once

#include "lp/state.h"
#include "model/checkpoint.h"
#include "mpi/message.h"

/* The options that the methods read, and the time that is left. Reading starts the clock. */
void serialise_settings(Message *message, Context *context);
void serialise_graph(Message *message, Graph *graph);
/* It may be NULL. */
void serialise_proof(Message *message, Proof **proof, int32_t n);
/* Between two turns. It goes on exactly as it would have. */
void serialise_lp(Message *message, Lp *lp, const Graph *graph);
void serialise_checkpoint(Message *message, Checkpoint *checkpoint, int32_t n);
