/* What the sliced kernel needs beside the plan. round/slicing.c compiles it, for cluster rounding
 * or for all pivot rules.
 *
 * The kernel's memory is rows, each with one bit of every trial. An *owner* is a set in cluster
 * rounding, and else a vertex as a pivot. A *claim* is an owner's on a vertex: an entry or an arc
 * of that vertex. Once the claims are settled, each one's row says where it has won. The gain is
 * then a fixed sum of products of two rows, which `code` lists. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Consecutive components that are rounded together. */
typedef struct {
    int32_t first, end;
    int32_t rows;
    int64_t code_start, code_end;
} SlicedTile;

/* An instruction is its kind, its argument, and a number of groups of TERM_GROUP terms. A term is
 * two rows. It counts the terms whose rows are both 1, in COUNT_BITS bits. */
typedef enum {
    STORE_COUNT,   /* in the rows from the argument on */
    ADD_COUNT,     /* to the gain, times 2^argument */
    SUBTRACT_COUNT /* likewise */
} Instruction;
enum { INSTRUCTION_HEAD = 3, TERM_GROUP = 8, COUNT_BITS = 8, MAX_TERMS = 248 };

/* The rows that every tile has. Those of the owners follow, then the claims, then stored counts. */
enum {
    GAIN_BITS = 32,
    NUMBER_ROWS = 26,
    MAX_PIVOT_ENTRIES = 32,

    ZERO_ROW = 0,
    GAIN_ROW = 1,
    NUMBER_ROW = GAIN_ROW + GAIN_BITS,
    SHARED_COIN_ROW = NUMBER_ROW + NUMBER_ROWS,
    DRAWN_ROW = SHARED_COIN_ROW + NUMBER_ROWS, /* for each entry of the pivot at hand */
    OWNER_ROW = DRAWN_ROW + MAX_PIVOT_ENTRIES,

    CLOCK_ROWS = 7,
    KEY_ROWS = 12
};

/* type, name, length */
#define SLICED_ARRAYS(X, program)                                                                  \
    X(SlicedTile, tile, (program)->tiles)                                                          \
    X(bool, is_sliced, (program)->components)                                                      \
    X(int32_t, code, (program)->code_length)                                                       \
    X(int32_t, tick_limit, (program)->tick_limits) /* each set's chances to ring by each tick */   \
    X(int32_t, arc_back, (program)->arcs)          /* the reverse arc, from its tile's first */

typedef struct {
    int32_t tiles, components; /* both 0 if nothing is sliced */
    bool is_all;
    bool has_code; /* without it, only the scalar form can run the sliced components */
    int32_t most_rows;
    int64_t code_length, tick_limits, arcs;
    int64_t saved_steps;  /* of a trial, against trial_steps() without it */
    int64_t longest_tile; /* in cycles of one core for a vector of words */
#define X(type, name, length) type *name;
    SLICED_ARRAYS(X, )
#undef X
} SlicedProgram;
