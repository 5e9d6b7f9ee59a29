/* The pairs that the star LP holds a variable for, in rows. Any other pair has y = 0. */
#pragma once

#include "base/memory.h"
#include "base/simd.h"
#include "kernel/factor.h"

/* Stands for every pair that is not held, and has NO_PAIR_TARGET. */
enum { NO_PAIR = 0 };

typedef struct {
    int32_t to, pair;
} Link;

/* The dense form of a row: for 32 vertices, which of them it links to, and its links before them.
 */
typedef struct {
    uint32_t bits;
    int32_t before;
} LinkWord;

typedef struct {
    Link *links;     /* ascending, and followed by at least one more that can be read */
    LinkWord *words; /* NULL if the row is too thin for them */
    int32_t count, first_word, word_count;
    int32_t earlier; /* the links to earlier vertices, which come first */

    int32_t later_base; /* link i to a later vertex has the pair later_base + i */
} PairRow;

typedef struct {
    int32_t count; /* with NO_PAIR */
    PairRow *rows;
    float *centre; /* the point that the proximal steps stay near */
    float *target; /* that point plus the pair's residual; clipped to [0, 1], it is y */
    Arena arena;
} PairTable;

typedef struct {
    int32_t to;
    float centre, target;
    int32_t old_number; /* in the table before, or NO_PAIR */
} NewPair;

/* The pairs of one vertex with later ones, ascending. */
typedef struct {
    NewPair *pairs;
    int32_t count;
} NewRow;

/* False if out of memory. Always free the table's arena. */
bool pair_table_build(PairTable *table, const NewRow *rows, int32_t n, int threads);

/* Which of the row's links leads to v, or -1. */
ALWAYS_INLINE int32_t find_link(const PairRow *row, int32_t v) {
    if (row->words) {
        const uint32_t at = (uint32_t)((v >> 5) - row->first_word), bit = 1U << (v & 31);
        const LinkWord word =
            row->words[MIN(at, (uint32_t)row->word_count)]; /* the last is empty */
        return (word.before + __builtin_popcount(word.bits & (bit - 1))) |
               -(int32_t) !(word.bits & bit);
    }
    const Link *base = row->links;
    for (int32_t count = row->count; count > 1; count -= count / 2)
        base += base[count / 2].to <= v ? count / 2 : 0;
    return (int32_t)(base - row->links) | -(int32_t)((row->count == 0) | (base->to != v));
}

ALWAYS_INLINE int32_t find_pair(const PairRow *row, int32_t v) {
    const int32_t link = find_link(row, v);
    return row->links[MAX(link, 0)].pair & -(int32_t)(link >= 0);
}

/* The same for a later vertex, which spares the dense form a look at the links. */
ALWAYS_INLINE int32_t find_later_pair(const PairRow *row, int32_t v) {
    if (!row->words)
        return find_pair(row, v);
    const uint32_t at = (uint32_t)((v >> 5) - row->first_word), bit = 1U << (v & 31);
    const LinkWord word = row->words[MIN(at, (uint32_t)row->word_count)];
    return (row->later_base + word.before + __builtin_popcount(word.bits & (bit - 1))) &
           -(int32_t)((word.bits & bit) != 0);
}
