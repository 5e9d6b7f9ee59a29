#include "lp/pieces.h"

enum { MAX_PIECES = 64 /* each is a bit of a word */, ENTRIES_PER_PIECE = 2048 };

typedef struct {
    const Pool *pool;
    int32_t n, rows;
    Groups columns_of;     /* each piece */
    uint64_t *touched_by;  /* for each row, a bit for each piece */
    int32_t *slot_of_copy; /* plus 1, or 0 */
} Cutting;

/* Merges the vertices of each column into groups, as long as no group gets more than `most` of the
 * pool's entries. The oldest columns, which are the clusters, go first. */
static void grow_groups(const SetList *sets, int64_t most, int32_t *parent, int64_t *entries) {
    FOR_SETS (set, sets) {
        const int32_t *members = set_members(sets, set);
        int32_t root = find_root(parent, members[0]);
        for (int32_t i = 1; i < set->count; i++) {
            const int32_t other = find_root(parent, members[i]);
            const int64_t both = entries[root] + entries[other];
            if (other == root || both > most)
                continue;
            unite(parent, root, other);
            root = MIN(root, other);
            entries[root] = both;
        }
    }
}

/* Returns each vertex's piece. Vertices that share columns mostly share a piece. */
static int32_t *place_vertices(const SetList *sets, int32_t n, int32_t count, Arena *arena) {
    int32_t *home = ARENA_NEW(arena, int32_t, n);
    int64_t *entries = ARENA_NEW(arena, int64_t, n);
    if (arena->failed || count == 1)
        return home;
    const int64_t total = (int64_t)sets->members.size;
    for (int64_t i = 0; i < total; i++)
        entries[sets->members.data[i]]++;
    fill_identity(home, n);
    grow_groups(sets, total / count, home, entries);
    /* A parent comes before its children, so it has its piece by then. */
    int64_t placed = 0;
    for (int32_t u = 0; u < n; u++) {
        if (home[u] != u) {
            home[u] = home[home[u]];
            continue;
        }
        home[u] = (int32_t)((placed + entries[u] / 2) * count / (total + 1));
        placed += entries[u];
    }
    return home;
}

/* The piece of most of the members, if there is one, by Boyer and Moore's vote. */
static int32_t choose_piece(const int32_t *members, int32_t count, const int32_t *home) {
    int32_t leader = 0, lead = 0;
    for (int32_t i = 0; i < count; i++) {
        if (lead == 0)
            leader = home[members[i]];
        lead += home[members[i]] == leader ? 1 : -1;
    }
    return leader;
}

/* A column's rows are those of its members, and then those of the cuts that it hits. */
static int32_t column_length(const Pool *pool, int32_t j) {
    const int32_t hits = pool->hits.sets.size ? pool->hits.sets.data[j].count : 0;
    return pool->sets.sets.data[j].count + hits;
}

static void list_rows(const Pool *pool, int32_t j, int32_t *rows) {
    const Set *set = &pool->sets.sets.data[j];
    const int32_t length = column_length(pool, j);
    for (int32_t i = 0; i < set->count; i++)
        rows[i] = set_members(&pool->sets, set)[i];
    for (int32_t i = set->count; i < length; i++)
        rows[i] = set_members(&pool->hits, &pool->hits.sets.data[j])[i - set->count];
}

/* Fills the piece's entries with rows, and marks those. */
static bool gather_columns(const Cutting *cutting, int32_t p, PoolPiece *piece) {
    piece->columns = group_size(&cutting->columns_of, p);
    piece->column = group_items(&cutting->columns_of, p);
    piece->start = ARENA_NEW(&piece->arena, int64_t, piece->columns + 1);
    if (!piece->start)
        return false;
    for (int32_t j = 0; j < piece->columns; j++)
        piece->start[j + 1] = piece->start[j] + column_length(cutting->pool, piece->column[j]);
    piece->entry = ARENA_NEW(&piece->arena, int32_t, piece->start[piece->columns]);
    if (!piece->entry)
        return false;
    for (int32_t j = 0; j < piece->columns; j++)
        list_rows(cutting->pool, piece->column[j], piece->entry + piece->start[j]);
    const uint64_t bit = (uint64_t)1 << p;
    for (int64_t i = 0; i < piece->start[piece->columns]; i++) {
        uint64_t *marks = &cutting->touched_by[piece->entry[i]];
        if (__atomic_load_n(marks, __ATOMIC_RELAXED) & bit)
            continue;
        __atomic_fetch_or(marks, bit, __ATOMIC_RELAXED);
        piece->slots++;
    }
    return true;
}

/* Turns the piece's entries from rows into slots. */
static bool number_slots(const Cutting *cutting, const Pieces *pieces, int32_t p) {
    PoolPiece *piece = &pieces->pieces[p];
    piece->row = ARENA_NEW(&piece->arena, int32_t, piece->slots);
    piece->copy = ARENA_NEW(&piece->arena, int32_t, piece->slots);
    if (piece->arena.failed)
        return false;
    const uint64_t earlier = ((uint64_t)1 << p) - 1;
    int32_t numbered = 0;
    for (int64_t i = 0; i < piece->start[piece->columns]; i++) {
        const int32_t row = piece->entry[i];
        int32_t copy = pieces->first_copy[row];
        for (uint64_t others = cutting->touched_by[row] & earlier; others; others &= others - 1)
            copy++;
        if (!cutting->slot_of_copy[copy]) {
            piece->row[numbered] = row;
            piece->copy[numbered] = copy;
            cutting->slot_of_copy[copy] = ++numbered;
        }
        piece->entry[i] = cutting->slot_of_copy[copy] - 1;
    }
    return true;
}

static bool assign_columns(Cutting *cutting, int threads, Pieces *pieces, Arena *scratch) {
    const SetList *sets = &cutting->pool->sets;
    const int32_t columns = (int32_t)sets->sets.size,
                  *home = place_vertices(sets, cutting->n, pieces->count, scratch);
    int32_t *piece_of = ARENA_NEW(scratch, int32_t, columns);
    if (scratch->failed)
        return false;
#pragma omp parallel for num_threads(threads)
    for (int32_t j = 0; j < columns; j++) {
        const Set *set = &sets->sets.data[j];
        piece_of[j] = choose_piece(set_members(sets, set), set->count, home);
    }
    cutting->columns_of = group_by_label(&pieces->arena, piece_of, columns, pieces->count);
    return !pieces->arena.failed;
}

static bool cut(Cutting *cutting, int threads, Pieces *pieces, Arena *scratch) {
    pieces->pieces = ARENA_NEW(&pieces->arena, PoolPiece, pieces->count);
    pieces->first_copy = ARENA_NEW(&pieces->arena, int32_t, cutting->rows + 1);
    cutting->touched_by = ARENA_NEW(scratch, uint64_t, cutting->rows);
    if (!assign_columns(cutting, threads, pieces, scratch))
        return false;
    bool allocated = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : allocated)
    for (int32_t p = 0; p < pieces->count; p++)
        allocated = gather_columns(cutting, p, &pieces->pieces[p]) && allocated;
    for (int32_t row = 0; row < cutting->rows; row++) {
        pieces->first_copy[row + 1] = pieces->first_copy[row];
        for (uint64_t marks = cutting->touched_by[row]; marks; marks &= marks - 1)
            pieces->first_copy[row + 1]++;
    }
    cutting->slot_of_copy = ARENA_NEW(scratch, int32_t, pieces->first_copy[cutting->rows]);
    if (!allocated || scratch->failed)
        return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : allocated)
    for (int32_t p = 0; p < pieces->count; p++)
        allocated = number_slots(cutting, pieces, p) && allocated;
    return allocated;
}

bool cut_into_pieces(const Pool *pool, int32_t n, int threads, Pieces *pieces) {
    *pieces = (Pieces){.count = 1};
    while (pieces->count < MAX_PIECES &&
           pool->sets.members.size >= 2 * (size_t)pieces->count * ENTRIES_PER_PIECE)
        pieces->count *= 2;
    SCOPED(arena_free) Arena scratch = {0};
    return cut(&(Cutting){pool, n, n + cut_count(&pool->cuts)}, MIN(threads, pieces->count), pieces,
               &scratch);
}

void pieces_free(Pieces *pieces) {
    for (int32_t p = 0; pieces->pieces && p < pieces->count; p++)
        arena_free(&pieces->pieces[p].arena);
    arena_free(&pieces->arena);
}
