/* Writes a tile's gain as a sum of products of two rows: see kernel/sliced_program.h.
 *
 * An owner's cluster gains w(u, v) for each two of its members. A large one instead gains a common
 * weight times C(size, 2), from the bits of its size, and lists only the pairs that differ. */
#pragma once

#include "base/memory.h"
#include "kernel/trial.h"

/* A vertex that an owner may have, and the row that says where it does. */
typedef struct {
    int32_t vertex, row;
} Member;

typedef struct {
    const TrialPlan *plan;
    IntVector code;
    int32_t next_row;              /* that is free for a stored count */
    IntVector terms[GAIN_BITS][2]; /* by their power of two, and whether they are negative */
    int32_t *place;                /* for each vertex, 1 + its place among the members; else 0 */
    int32_t *lift;                 /* of each two members, in MAX_TERMS rows */
    bool failed;                   /* for lack of memory */
    Arena arena;
} GainCode;

void gain_code_start(GainCode *writer, const TrialPlan *plan);
/* There are at most MAX_TERMS members, and each has the size 1. */
void add_cluster_gain(GainCode *writer, const Member *members, int32_t count);
/* Appends the terms since the last call to the code. */
void finish_tile_gain(GainCode *writer);
void gain_code_free(GainCode *writer);
