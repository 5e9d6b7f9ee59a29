/* What a run saves for a later one. It speaks of the graph's own vertices, so it fits any reduction
 * of the graph. It holds no bound: a resumed run proves its own from the saved duals. */
#pragma once

#include "model/sets.h"

typedef struct {
    int32_t *labels; /* NULL if there is no checkpoint */
    double *dual;
    SetList columns;
    Arena arena;
} Checkpoint;

static inline bool checkpoint_allocate(Checkpoint *checkpoint, int32_t n) {
    *checkpoint = (Checkpoint){0};
    checkpoint->labels = ARENA_NEW(&checkpoint->arena, int32_t, n);
    checkpoint->dual = ARENA_NEW(&checkpoint->arena, double, n);
    return !checkpoint->arena.failed;
}

static inline void checkpoint_free(Checkpoint *checkpoint) {
    sets_free(&checkpoint->columns);
    arena_free(&checkpoint->arena);
    *checkpoint = (Checkpoint){0};
}
