/* Cuts a pool's columns into pieces that threads can work on apart.
 *
 * A piece numbers the rows that it touches by itself, as its slots. A row that several pieces touch
 * has a copy in each. The pieces depend on the pool alone, so the threads change nothing. */
#pragma once

#include "model/pool.h"

typedef struct {
    int32_t columns, slots;
    const int32_t *column; /* its place in the pool */
    int32_t *row;          /* of each slot */
    int32_t *copy;         /* of each slot, among all copies */
    int64_t *start;        /* column j has the slots entry[start[j] .. start[j + 1]) */
    int32_t *entry;
    Arena arena;
} PoolPiece;

typedef struct {
    int32_t count;
    PoolPiece *pieces;
    int32_t *first_copy; /* row r has the copies first_copy[r] .. first_copy[r + 1] */
    Arena arena;
} Pieces;

/* False if out of memory. Always call pieces_free(). */
bool cut_into_pieces(const Pool *pool, int32_t n, int threads, Pieces *pieces);
void pieces_free(Pieces *pieces);

static inline int32_t copies_of_row(const Pieces *pieces, int32_t row) {
    return pieces->first_copy[row + 1] - pieces->first_copy[row];
}
