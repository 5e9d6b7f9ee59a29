/* Checkpoints in files. */
#pragma once

#include "model/checkpoint.h"
#include "model/instance.h"

/* Leaves the checkpoint empty if there is no such file yet. Always call checkpoint_free(). */
/* `advice` is the options to try if it is of another graph, or is empty. */
Status read_checkpoint(Context *context, const Instance *instance, const char *advice,
                       const char *path, Checkpoint *checkpoint);
Status write_checkpoint(Context *context, const Instance *instance, const Checkpoint *checkpoint,
                        const char *path);
