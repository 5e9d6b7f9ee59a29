#include "bound/stars/pairs.h"

/* A row gets the dense form if that takes at most this many times the memory of its links. */
enum { MAX_WORDS_PER_LINK = 4, MIN_DENSE_LINKS = 8 };

/* The first of the row's pairs that leads to `v` or beyond. */
static int32_t first_from(const NewRow *row, int32_t v) {
    int32_t low = 0, high = row->count;
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (row->pairs[middle].to < v)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Counts the links of the rows from `from` to `to`, and writes them if the rows have room. */
static void link_rows(PairTable *table, const NewRow *rows, const int32_t *first_pair, int32_t from,
                      int32_t to, bool has_room) {
    for (int32_t u = 0; u < to; u++) {
        const NewPair *pairs = rows[u].pairs;
        for (int32_t i = first_from(&rows[u], from); i < rows[u].count && pairs[i].to < to; i++) {
            PairRow *row = &table->rows[pairs[i].to];
            if (has_room)
                row->links[row->count] = (Link){u, first_pair[u] + i};
            row->count++;
        }
        if (u < from)
            continue;
        PairRow *own = &table->rows[u];
        for (int32_t i = 0; has_room && i < rows[u].count; i++) {
            own->links[own->count + i] = (Link){pairs[i].to, first_pair[u] + i};
            table->centre[first_pair[u] + i] = pairs[i].centre;
            table->target[first_pair[u] + i] = pairs[i].target;
        }
        own->earlier = own->count;
        own->later_base = first_pair[u] - own->count;
        own->count += rows[u].count;
    }
}

static bool index_rows(PairTable *table, int32_t n, int threads) {
    int64_t total = 0;
    for (PairRow *row = table->rows; row < table->rows + n; row++) {
        if (row->count < MIN_DENSE_LINKS)
            continue;
        row->first_word = row->links[0].to >> 5;
        const int32_t span = (row->links[row->count - 1].to >> 5) - row->first_word + 1;
        row->word_count = span / MAX_WORDS_PER_LINK <= row->count ? span : 0;
        total += row->word_count + 1;
    }
    LinkWord *words = ARENA_NEW(&table->arena, LinkWord, total);
    for (PairRow *row = table->rows; words && row < table->rows + n; row++) {
        row->words = row->word_count ? words : NULL;
        words += row->word_count ? row->word_count + 1 : 0;
    }
#pragma omp parallel for num_threads(threads) schedule(dynamic, 64)
    for (int32_t u = 0; u < n; u++) {
        const PairRow *row = &table->rows[u];
        for (int32_t i = row->count - 1; row->words && i >= 0; i--) {
            LinkWord *word = &row->words[(row->links[i].to >> 5) - row->first_word];
            *word = (LinkWord){word->bits | 1U << (row->links[i].to & 31), i};
        }
    }
    return words;
}

bool pair_table_build(PairTable *table, const NewRow *rows, int32_t n, int threads) {
    *table = (PairTable){0};
    Arena *arena = &table->arena;
    int32_t *first_pair = ARENA_NEW(arena, int32_t, n);
    int64_t count = 1;
    for (int32_t u = 0; first_pair && u < n && count <= INT32_MAX; count += rows[u++].count)
        first_pair[u] = (int32_t)count;
    if (count > INT32_MAX)
        return false;
    table->count = (int32_t)count;
    table->rows = ARENA_NEW(arena, PairRow, n);
    table->centre = ARENA_NEW(arena, float, count);
    table->target = ARENA_NEW(arena, float, count);
    Link *links = ARENA_NEW(arena, Link, 2 * count);
    if (arena->failed)
        return false;
    table->target[NO_PAIR] = NO_PAIR_TARGET;
    for (int has_room = 0; has_room < 2; has_room++) {
#pragma omp parallel for num_threads(threads)
        for (int share = 0; share < threads; share++)
            link_rows(table, rows, first_pair, (int32_t)((int64_t)n * share / threads),
                      (int32_t)((int64_t)n * (share + 1) / threads), has_room);
        for (PairRow *row = table->rows; !has_room && row < table->rows + n; row++) {
            row->links = links;
            links += row->count;
            row->count = 0;
        }
    }
    return index_rows(table, n, threads);
}
