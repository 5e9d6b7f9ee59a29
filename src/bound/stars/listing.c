#include "bound/stars/listing.h"

/* Lists the pairs from a leaf to the later ones that are held, and returns their end. The later
 * leaves are marked. It may write one entry past the end. */
ALWAYS_INLINE int32_t *list_held(const PairRow *row, const int32_t *later, int32_t count,
                                 const bool *mark, int32_t *pairs, int64_t *work) {
    /* A short row is quicker to go through than to search for each later leaf. */
    const bool is_short = row->count < (row->words ? 2 : 8) * count;
    for (int32_t j = 0; is_short && j < row->count; j++) {
        *pairs = row->links[j].pair;
        pairs += mark[row->links[j].to];
    }
    for (int32_t j = 0; !is_short && j < count; j++) {
        *pairs = find_later_pair(row, later[j]);
        pairs += *pairs != NO_PAIR;
    }
    *work += 10 + (is_short ? row->count : 4 * count);
    return pairs;
}

/* Stars must be able to compete, or a biclique would never learn to give way. */
static const double LEAST_ROOM = 0.3;

/* No two leaves have more load in common than the second highest. */
static uint16_t room_left_by_bicliques(const StarLp *lp, const int32_t *leaves, int32_t count) {
    double highest = 0, second = 0;
    for (int32_t i = 0; i < count; i++) {
        second = MAX(second, MIN(highest, lp->load[leaves[i]]));
        highest = MAX(highest, lp->load[leaves[i]]);
    }
    return (uint16_t)(FULL_ROOM * MAX(1 - second / (double)lp->graph.repulsion, LEAST_ROOM));
}

SIMD_CLONES Star *append_star(StarBlock *block, const StarLp *lp, int32_t centre,
                              const int32_t *leaves, int32_t count, bool *mark, int64_t *work) {
    if (!VECTOR_RESERVE(*block, block->size + STAR_HEAD + (size_t)count * (count + 3) / 2 + 1))
        return NULL;
    const PairTable *table = &lp->pairs;
    Star *star = (Star *)(block->data + block->size);
    int32_t *const first = star->items + count, *pairs = first, unheld = 0;
    for (int32_t i = 0; i < count; i++) {
        star->items[i] = leaves[i];
        *pairs++ = find_pair(&table->rows[centre], leaves[i]);
    }
    if (count <= FULL_LEAVES) {
        for (int32_t i = 0; i + 1 < count; i++)
            for (int32_t j = i + 1; j < count; j++)
                unheld +=
                    (*pairs++ = find_later_pair(&table->rows[leaves[i]], leaves[j])) == NO_PAIR;
        *work += 20 + 4 * (pairs - first);
    } else {
        for (int32_t i = 0; i < count; i++)
            mark[leaves[i]] = true;
        for (int32_t i = 0; i < count; i++) {
            mark[leaves[i]] = false;
            pairs = list_held(&table->rows[leaves[i]], leaves + i + 1, count - i - 1, mark, pairs,
                              work);
        }
    }
    *star = (Star){.leaves = (int16_t)count,
                   .pairs = (uint16_t)(pairs - first),
                   .held = (uint16_t)(pairs - first - unheld),
                   .room = lp->bicliques.strength.size ? room_left_by_bicliques(lp, leaves, count)
                                                       : FULL_ROOM};
    block->size += star_length(star);
    return star;
}
