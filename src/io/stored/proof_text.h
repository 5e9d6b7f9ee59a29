/* A proof as the JSON that certificates and checkpoints hold. */
#pragma once

#include "io/output.h"
#include "model/proof.h"

#include <jansson.h>

/* A key and its list, with a comma after them. NULL stands for 0, 1, 2 and so on. */
void write_indices(OutputFile *file, const char *key, const int32_t *indices, int32_t count);
void write_proof(OutputFile *file, const Proof *proof, int32_t n);
/* Reads the branches, and leaves all else as text. It checks nothing. NULL if out of memory. */
Proof *outline_proof(const json_t *object);
