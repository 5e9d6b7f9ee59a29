#include "verify/bound/penalties.h"

enum { CUT_PENALTY, CUT_NODES, CUT_HEAD };
/* It keeps the sums of a search within 64 bits. */
static const int64_t MAX_TOTAL = (int64_t)1 << 58;

static bool index_cuts(Checker *checker, int32_t n, Penalties *penalties, int32_t *node_at,
                       int32_t *last_cut) {
    const Numbers *numbers = &penalties->numbers;
    for (size_t at = 0; at < numbers->size;) {
        const size_t start = at, left = numbers->size - at;
        const int64_t *cut = numbers->data + start;
        if (left < CUT_HEAD || (uint64_t)cut[CUT_NODES] > left - CUT_HEAD)
            return reject(checker, "a cut is cut short");
        const Wide most = penalties->most + (Wide)cut[CUT_PENALTY] * (cut[CUT_NODES] / 2);
        if (most > MAX_TOTAL)
            return reject(checker, "the penalties are too large");
        penalties->most = (int64_t)most;
        for (; at < start + CUT_HEAD + (size_t)cut[CUT_NODES]; at++) {
            const int64_t node = at < start + CUT_HEAD ? -1 : numbers->data[at];
            if (node >= n || (node >= 0 && last_cut[node] == (int32_t)start + 1))
                return reject(checker, "a cut repeats a node or has one that is not there");
            if (node >= 0)
                last_cut[node] = (int32_t)start + 1;
            node_at[at] = (int32_t)node;
            penalties->cut_at[at] = (int32_t)start;
        }
    }
    return true;
}

Status read_penalties(Checker *checker, const json_t *leaf, int32_t n, Penalties *penalties) {
    *penalties = (Penalties){0};
    if (!json_object_get(leaf, "cuts"))
        return CCLP_OK;
    TRY(read_numbers(checker, leaf, "cuts", -1, 0, MAX_TOTAL, &penalties->numbers));
    const size_t size = penalties->numbers.size;
    Arena *arena = &penalties->arena;
    int32_t *node_at = ARENA_NEW(arena, int32_t, size), *last_cut = ARENA_NEW(arena, int32_t, n);
    penalties->cut_at = ARENA_NEW(arena, int32_t, size);
    arena->failed |= size >= INT32_MAX;
    if (!arena->failed && index_cuts(checker, n, penalties, node_at, last_cut))
        penalties->places = group_by_label(arena, node_at, (int32_t)size, n);
    return check_memory(checker->context, !arena->failed);
}

int64_t join_or_leave(const Penalties *penalties, int32_t node, bool *is_odd) {
    int64_t more = 0;
    for (int32_t i = 0; penalties->places.count && i < group_size(&penalties->places, node); i++) {
        const int32_t cut = penalties->cut_at[group_items(&penalties->places, node)[i]];
        more += is_odd[cut] ? penalties->numbers.data[cut + CUT_PENALTY] : 0;
        is_odd[cut] = !is_odd[cut];
    }
    return more;
}

void penalties_free(Penalties *penalties) {
    VECTOR_FREE(penalties->numbers);
    arena_free(&penalties->arena);
}
