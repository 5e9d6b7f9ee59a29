#include "round/bitsets.h"

/* The table must hold for all but this share of the shared coins, since any other takes a pass over
 * the pivot's arcs. */
enum { RARE_COIN = CERTAIN / 16, STEPS_PER_VERTEX = 5 };

/* The number of words for a component that suits the kernel, or 0. */
static int32_t words_if_suited(const TrialPlan *trials, int32_t component) {
    const int32_t first = trials->component_start[component],
                  end = trials->component_start[component + 1];
    if (!trials->common_lift || end - first > 64 * MAX_BITSET_WORDS ||
        !has_dense_support(trials, component))
        return 0;
    for (int32_t u = first; u < end; u++)
        if (trials->size[u] != 1 || least_sure_coin(trials, u) > RARE_COIN)
            return 0;
    int32_t words = 2;
    while (64 * words < end - first)
        words *= 2;
    /* The tables may take no more room than the arcs do. */
    const int64_t entries = trials->entry_start[end] - trials->entry_start[first];
    return entries * words <= 2 * (trials->arc_start[end] - trials->arc_start[first]) ? words : 0;
}

static void set_bit(uint64_t *bits, int32_t index) {
    bits[index / 64] |= (uint64_t)1 << index % 64;
}

static void fill_neighbours(const TrialPlan *trials, const BitsetComponent *own, uint64_t *bits) {
    const int32_t first = trials->component_start[own->component];
    for (int32_t u = first; u < trials->component_start[own->component + 1]; u++)
        for (int64_t edge = trials->edge_start[u]; edge < trials->edge_start[u + 1]; edge++) {
            const int32_t v = trials->edge_to[edge];
            set_bit(bits + (int64_t)(u - first) * own->words, v - first);
            set_bit(bits + (int64_t)(v - first) * own->words, u - first);
        }
}

/* Whether every member is a neighbour of all the others. */
static bool is_clique(const uint64_t *members, const uint64_t *neighbours, int32_t words) {
    for (int32_t own = 0; own < words; own++)
        for (uint64_t rest = members[own]; rest; rest &= rest - 1) {
            const uint64_t *row = neighbours + (int64_t)(64 * own + __builtin_ctzll(rest)) * words;
            int32_t strangers = 0;
            for (int32_t w = 0; w < words; w++)
                strangers += (members[w] & ~row[w] & ~(w == own ? rest & -rest : 0)) != 0;
            if (strangers)
                return false;
        }
    return true;
}

static void fill_tables(const TrialPlan *trials, const BitsetComponent *own, BitsetTables *tables) {
    const int32_t first = trials->component_start[own->component];
    uint64_t *neighbours = tables->bits + own->neighbours, *takes = tables->bits + own->takes;
    fill_neighbours(trials, own, neighbours);
    for (int32_t u = first; u < trials->component_start[own->component + 1]; u++) {
        const int64_t arcs = trials->arc_start[u], entries = trials->entry_start[u];
        tables->least_coin[u] = least_sure_coin(trials, u);
        for (int32_t entry = 0; entry < trials->entry_start[u + 1] - entries; entry++) {
            set_bit(takes, u - first);
            for (int64_t j = 0; j < trials->arc_start[u + 1] - arcs; j++)
                if (joins_surely(trials, u, entry, j))
                    set_bit(takes, trials->arc_to[arcs + j] - first);
            tables->is_clique[entries + entry] = is_clique(takes, neighbours, own->words);
            takes += own->words;
        }
    }
}

bool build_bitsets(const TrialPlan *trials, Arena *arena, BitsetTables *tables) {
    *tables = (BitsetTables){0};
    BitsetTables made = {.components = trials->components,
                         .n = trials->n,
                         .entries = trials->entries,
                         .list = ARENA_NEW(arena, BitsetComponent, trials->components),
                         .place = ARENA_NEW(arena, int32_t, trials->components)};
    for (int32_t c = 0; !arena->failed && c < trials->components; c++) {
        const int32_t words = words_if_suited(trials, c);
        if (words == 0)
            continue;
        const int32_t first = trials->component_start[c], end = trials->component_start[c + 1];
        const int64_t entries = trials->entry_start[end] - trials->entry_start[first];
        made.list[made.count] =
            (BitsetComponent){c, words, made.words, made.words + entries * words};
        made.place[c] = ++made.count;
        made.words += (entries + end - first) * words;
        made.saved_steps +=
            steps_of_component(trials, c) - STEPS_PER_VERTEX * (int64_t)(end - first);
    }
    if (made.count == 0)
        return !arena->failed;
    made.bits = ARENA_NEW(arena, uint64_t, made.words);
    made.least_coin = ARENA_NEW(arena, int32_t, made.n);
    made.is_clique = ARENA_NEW(arena, bool, made.entries);
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < made.count; i++)
        fill_tables(trials, &made.list[i], &made);
    *tables = made;
    return true;
}
