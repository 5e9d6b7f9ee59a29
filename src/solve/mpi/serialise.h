/* How the solver's structures travel between ranks. Reading overwrites a structure, and leaves one
 * that can be freed even if the wire has failed. */
#pragma once

#include "lp/state.h"
#include "model/checkpoint.h"
#include "mpi/message.h"

/* The options that the methods read, and the time that is left. Reading starts the clock. */
void wire_settings(Wire *wire, Context *context);
void wire_graph(Wire *wire, Graph *graph);
/* It may be NULL. */
void wire_proof(Wire *wire, Proof **proof, int32_t n);
/* Between two turns. It goes on exactly as it would have. */
void wire_lp(Wire *wire, Lp *lp, const Graph *graph);
void wire_checkpoint(Wire *wire, Checkpoint *checkpoint, int32_t n);
