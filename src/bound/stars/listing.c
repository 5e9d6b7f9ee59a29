#include "bound/stars/listing.h"

/* Returns the end of the list, and may write one entry past it. */
ALWAYS_INLINE int32_t *list_marked(const Link *links, int32_t count, const bool *mark,
                                   int32_t *pairs) {
    for (int32_t j = 0; j < count; j++) {
        *pairs = links[j].pair;
        pairs += mark[links[j].to];
    }
    return pairs;
}

/* Lists the pairs from a leaf to the later ones that are held, and returns their end. The later
 * leaves are marked. */
ALWAYS_INLINE int32_t *list_held(const PairRow *row, const int32_t *later, int32_t count,
                                 const bool *mark, int32_t *pairs, int64_t *work) {
    /* A short row is quicker to go through than to search for each later leaf. */
    const int32_t links = row->count - row->earlier;
    const bool is_short = links < (row->words ? 2 : 8) * count;
    if (is_short)
        pairs = list_marked(row->links + row->earlier, links, mark, pairs);
    for (int32_t j = 0; !is_short && j < count; j++) {
        *pairs = find_later_pair(row, later[j]);
        pairs += *pairs != NO_PAIR;
    }
    *work += 10 + (is_short ? links : 4 * count);
    return pairs;
}

static inline Star *room_for_star(StarBlock *block, int32_t leaves) {
    const size_t longest = STAR_HEAD + (size_t)leaves * (leaves + 3) / 2 + 1;
    return VECTOR_RESERVE(*block, block->size + longest) ? (Star *)(block->data + block->size)
                                                         : NULL;
}

/* Its leaves are written, and its pairs up to `end`. `unheld` of those are NO_PAIR. */
static inline Star *finish_star(StarBlock *block, int32_t leaves, const int32_t *end,
                                int32_t unheld) {
    Star *star = (Star *)(block->data + block->size);
    const ptrdiff_t pairs = end - star->items - leaves;
    assert(leaves <= MAX_LEAVES && pairs <= leaves * (leaves + 1) / 2);
    *star = (Star){
        .leaves = (int16_t)leaves, .pairs = (uint16_t)pairs, .held = (uint16_t)(pairs - unheld)};
    block->size += star_length(star);
    return star;
}

SIMD_CLONES Star *append_star(StarBlock *block, const StarLp *lp, int32_t centre,
                              const int32_t *leaves, int32_t count, bool *mark, int64_t *work) {
    Star *star = room_for_star(block, count);
    if (!star)
        return NULL;
    const PairTable *table = &lp->pairs;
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
    return finish_star(block, count, pairs, unheld);
}

bool find_table_change(TableChange *change, Arena *arena, const NewRow *rows, int32_t n,
                       int32_t old_count) {
    *change = (TableChange){.new_number = ARENA_NEW(arena, int32_t, old_count),
                            .start = ARENA_NEW(arena, int32_t, (size_t)n + 1)};
    int32_t added = 0;
    for (int32_t u = 0; !arena->failed && u < n; change->start[++u] = added)
        for (int32_t i = 0; i < rows[u].count; i++)
            added += rows[u].pairs[i].old_number == NO_PAIR;
    Link *link = change->added = ARENA_NEW(arena, Link, added);
    for (int32_t u = 0, number = NO_PAIR + 1; !arena->failed && u < n; u++)
        for (int32_t i = 0; i < rows[u].count; i++, number++) {
            const NewPair *pair = &rows[u].pairs[i];
            if (pair->old_number == NO_PAIR)
                *link++ = (Link){pair->to, number};
            else
                change->new_number[pair->old_number] = number;
        }
    return !arena->failed;
}

static inline int32_t added_at(const TableChange *change, int32_t u) {
    return change->start[u + 1] - change->start[u];
}

/* Lists the new pairs among the star's leaves, and returns their end. */
static inline int32_t *list_added(const TableChange *change, const Star *star, bool *mark,
                                  int32_t *pairs) {
    for (int32_t i = 0; i < star->leaves; i++)
        mark[star->items[i]] = true;
    for (int32_t i = 0; i < star->leaves; i++) {
        const int32_t leaf = star->items[i];
        mark[leaf] = false;
        pairs =
            list_marked(change->added + change->start[leaf], added_at(change, leaf), mark, pairs);
    }
    return pairs;
}

Star *append_renumbered(StarBlock *block, const StarLp *lp, const TableChange *change,
                        int32_t centre, const Star *old, bool *mark, int64_t *work) {
    const int32_t count = old->leaves, all_pairs = count * (count + 1) / 2;
    int64_t added = 0;
    for (int32_t i = 0; i + 1 < count; i++)
        added += added_at(change, old->items[i]);
    if (old->pairs == 0 || added > 4 * (int64_t)all_pairs)
        return append_star(block, lp, centre, old->items, count, mark, work);
    Star *star = room_for_star(block, count);
    if (!star)
        return NULL;
    const int32_t *old_pairs = old->items + count;
    int32_t *const first = star->items + count, *pairs = first;
    for (int32_t i = 0; i < count; i++) {
        const int32_t leaf = star->items[i] = old->items[i],
                      pair = change->new_number[old_pairs[i]];
        *pairs++ = pair != NO_PAIR ? pair : find_pair(&lp->pairs.rows[centre], leaf);
    }
    for (int32_t i = count; i < old->pairs; i++) {
        *pairs = change->new_number[old_pairs[i]];
        pairs += *pairs != NO_PAIR;
    }
    if (added)
        pairs = list_added(change, old, mark, pairs);
    int32_t unheld = 0;
    for (; count <= FULL_LEAVES && pairs < first + all_pairs; unheld++)
        *pairs++ = NO_PAIR;
    *work += 20 + 3 * count + old->pairs + added;
    return finish_star(block, count, pairs, unheld);
}
