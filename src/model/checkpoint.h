/* What a run saves for a later one. It speaks of the graph's own vertices, so it fits any reduction
 * of the graph. It holds no bound: a resumed run proves its own from the saved multipliers, and
 * checks saved proofs. */
#pragma once

#include "model/proof.h"

/* The state of the star LP. */
typedef struct {
    SetList stars;  /* as a proof holds them */
    SetList factor; /* each is a vertex and then its row, whose entries count times the weight */
    SetList pairs;  /* two vertices each, weighted by their y */
    uint32_t iteration;
    double units; /* of weight in a multiplier of 1 */
} StarSnapshot;

static inline void snapshot_free(StarSnapshot *snapshot) {
    sets_free(&snapshot->stars);
    sets_free(&snapshot->factor);
    sets_free(&snapshot->pairs);
}

/* What no multipliers hold: cuts, regions or a tree. */
typedef struct {
    int32_t vertex, size; /* one of its part's vertices, and the number of that part's nodes */
    Proof *proof;
} SavedProof;

typedef struct {
    int32_t *labels; /* NULL if there is no checkpoint */
    double *dual;
    SetList columns;
    StarSnapshot stars;
    SetList cycles; /* paths of vertices, each closed by a negative edge */
    SetList hubs; /* a vertex each, of a part whose columns and stars are those without its hubs */
    VECTOR(SavedProof) proofs;
    Arena arena;
} Checkpoint;

static inline bool checkpoint_allocate(Checkpoint *checkpoint, int32_t n) {
    *checkpoint = (Checkpoint){0};
    checkpoint->labels = ARENA_NEW(&checkpoint->arena, int32_t, n);
    checkpoint->dual = ARENA_NEW(&checkpoint->arena, double, n);
    return !checkpoint->arena.failed;
}

/* Takes the proof over. False if that is NULL, or if out of memory. */
static inline bool checkpoint_add_proof(Checkpoint *checkpoint, SavedProof saved) {
    if (saved.proof && VECTOR_PUSH(checkpoint->proofs, saved))
        return true;
    proof_free(saved.proof);
    return false;
}

static inline void checkpoint_free(Checkpoint *checkpoint) {
    for (size_t i = 0; i < checkpoint->proofs.size; i++)
        proof_free(checkpoint->proofs.data[i].proof);
    VECTOR_FREE(checkpoint->proofs);
    sets_free(&checkpoint->columns);
    snapshot_free(&checkpoint->stars);
    sets_free(&checkpoint->cycles);
    sets_free(&checkpoint->hubs);
    arena_free(&checkpoint->arena);
    *checkpoint = (Checkpoint){0};
}
