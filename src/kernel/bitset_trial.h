/* A pivot trial on a dense support, with the free vertices as a bitset.
 *
 * Each step draws a free vertex and one of its sets, and nearly always reads its cluster from a
 * table. So a trial takes a few operations for each word of each pivot, and none for each vertex.
 */
#pragma once

#include "kernel/sliced_numbers.h"

#if defined(__BMI2__) && !defined(__cplusplus)
#include <immintrin.h>
#endif

/* A step's lot. Its key is a whole word, for place_of_pivot(). */
KERNEL_FUNCTION Lot draw_step(uint64_t seed, uint32_t trial, int32_t item) {
    const threefry4x32_ctr_t words = random_block(seed, trial, item, FOR_STEP);
    const Lot lot = {(int32_t)words.v[0], (int32_t)(words.v[1] >> 2), words.v[2]};
    return lot;
}

/* Among the `left` free vertices. */
KERNEL_FUNCTION int32_t place_of_pivot(Lot lot, int32_t left) {
    return (int32_t)((uint64_t)(uint32_t)lot.key * (uint32_t)left >> 32);
}

/* The place of the bit that has `rank` set bits below it. */
KERNEL_FUNCTION int32_t select_bit(uint64_t bits, int32_t rank) {
#if defined(__BMI2__) && !defined(__cplusplus)
    return __builtin_ctzll(_pdep_u64((uint64_t)1 << rank, bits));
#else
    int32_t place = 0;
    UNROLL
    for (int32_t half = 32; half > 0; half /= 2) {
        const int32_t below = count_bits(bits >> place & (((uint64_t)1 << half) - 1));
        const int32_t is_above = -(int32_t)(rank >= below);
        place += half & is_above;
        rank -= below & is_above;
    }
    return place;
#endif
}

typedef struct {
    int32_t left;                     /* free vertices */
    int32_t pairs, edges;             /* inside the clusters so far */
    int32_t before[MAX_BITSET_WORDS]; /* each word: the free vertices in the earlier ones */
    uint64_t free[MAX_BITSET_WORDS];
} BitsetTrial;

/* A component's tables. `words` should be a constant. */
typedef struct {
    const TrialPlan *plan;
    int32_t first, count, words;
    int64_t first_entry;
    const uint64_t *takes, *neighbours;
} BitsetView;

KERNEL_FUNCTION BitsetView bitset_view(const TrialPlan *plan, const BitsetComponent *own,
                                       int32_t words) {
    const int32_t *range = plan->component_start + own->component;
    const BitsetView view = {plan,
                             range[0],
                             range[1] - range[0],
                             words,
                             plan->entry_start[range[0]],
                             plan->bitsets.bits + own->takes,
                             plan->bitsets.bits + own->neighbours};
    return view;
}

KERNEL_FUNCTION void start_bitset_trial(const BitsetView view, BitsetTrial *trial) {
    trial->left = view.count;
    trial->pairs = trial->edges = 0;
    for (int32_t w = 0; w < view.words; w++) {
        trial->before[w] = 64 * w < view.count ? 64 * w : view.count;
        const int32_t rest = view.count - trial->before[w];
        trial->free[w] = rest >= 64 ? UINT64_MAX : ((uint64_t)1 << rest) - 1;
    }
}

/* The first stage of a step: the pivot, counted from the component's first vertex. Some is free. */
KERNEL_FUNCTION int32_t select_pivot(const BitsetTrial *trial, int32_t words, Lot lot) {
    const int32_t rank = place_of_pivot(lot, trial->left);
    int32_t word = -1;
    for (int32_t w = 0; w < words; w++)
        word += rank >= trial->before[w];
    return 64 * word + select_bit(trial->free[word], rank - trial->before[word]);
}

/* Takes out those of `taken`, and returns how many of them were free. */
KERNEL_FUNCTION int32_t remove_vertices(BitsetTrial *trial, int32_t words, const uint64_t *taken) {
    int32_t left = 0;
    UNROLL
    for (int32_t w = 0; w < words; w++) {
        const uint64_t free = trial->free[w] & ~taken[w];
        trial->before[w] = left;
        trial->free[w] = free;
        left += count_bits(free);
    }
    const int32_t removed = trial->left - left;
    trial->left = left;
    return removed;
}

/* What u takes when its shared coin is too low for the table. */
KERNEL_FUNCTION void take_by_arcs(const TrialPlan *plan, int32_t first, int32_t u, int32_t entry,
                                  uint32_t salt, int32_t words, uint64_t *taken) {
    for (int32_t w = 0; w < words; w++)
        taken[w] = (u - first) / 64 == w ? (uint64_t)1 << (u - first) % 64 : 0;
    KEEP_ROLLED
    for (int64_t arc = plan->arc_start[u]; arc < plan->arc_start[u + 1]; arc++) {
        const int32_t v = plan->arc_to[arc] - first;
        taken[v / 64] |= (uint64_t)arc_joins(plan, u, entry, salt, arc - plan->arc_start[u])
                         << v % 64;
    }
}

/* Where a trial's labels go, if anywhere: vertex v's is at rows[v * stride]. */
typedef struct {
    uint16_t *rows;
    size_t stride;
} LabelColumn;

/* Counts the edges among the free vertices of `taken`, and gives each of those the label. */
KERNEL_FUNCTION int32_t visit_cluster(const BitsetView view, const BitsetTrial *trial,
                                      const uint64_t *taken, LabelColumn labels, int32_t label) {
    int32_t ends = 0;
    KEEP_ROLLED
    for (int32_t own = 0; own < view.words; own++)
        for (uint64_t rest = taken[own] & trial->free[own]; rest; rest &= rest - 1) {
            const size_t v = 64 * (size_t)own + (size_t)count_bits(~rest & (rest - 1));
            for (int32_t w = 0; w < view.words; w++)
                ends += count_bits(view.neighbours[v * view.words + w] & taken[w] & trial->free[w]);
            if (labels.rows)
                labels.rows[v * labels.stride] = (uint16_t)label;
        }
    return ends / 2;
}

/* The last stage removes the pivot's cluster. `drawn` is its drawn_entry(). */
KERNEL_FUNCTION void take_cluster(const BitsetView view, BitsetTrial *trial, int32_t pivot,
                                  int32_t drawn, uint32_t salt, LabelColumn labels) {
    const TrialPlan *plan = view.plan;
    const int32_t u = view.first + pivot;
    const int64_t entry = plan->entry_start[u] + drawn;

    uint64_t by_arcs[MAX_BITSET_WORDS];
    const uint64_t *taken = view.takes + (entry - view.first_entry) * view.words;
    const bool is_in_table = shared_coin(salt, 0, 0) >= plan->bitsets.least_coin[u];
    if (!is_in_table) {
        take_by_arcs(plan, view.first, u, drawn, salt, view.words, by_arcs);
        taken = by_arcs;
    }
    const bool is_clique = is_in_table && plan->bitsets.is_clique[entry] && !labels.rows;
    if (!is_clique)
        trial->edges += visit_cluster(view, trial, taken, labels, pivot);

    const int32_t size = remove_vertices(trial, view.words, taken);
    const int32_t pairs = size * (size - 1) >> 1;
    trial->pairs += pairs;
    if (is_clique)
        trial->edges += pairs;
}

KERNEL_FUNCTION int64_t gain_of_bitset_trial(const TrialPlan *plan, const BitsetTrial *trial) {
    return (int64_t)trial->edges * plan->common_lift - trial->pairs * plan->repulsion;
}
