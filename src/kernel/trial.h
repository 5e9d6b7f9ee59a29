/* The arithmetic of a rounding trial.
 *
 * Every random number is a function of (seed, trial, index), and every decision compares
 * integers, so a trial is the same on any back end. Floating point appears only in set_clock(),
 * as single IEEE operations: build without fused multiply-add. */
#pragma once

#include "kernel/bitset_tables.h"
#include "kernel/portable.h"
#include "kernel/sliced_program.h"

#include <Random123/threefry.h>

/* type, name, length. Only vertices of fractional sets appear, numbered component by component.
 * An entry is a vertex's membership in a set, its singleton included. An arc is an ordered pair
 * that shares a set. An edge is a listed pair of the graph within a component, stored once. */
#define TRIAL_PLAN_ARRAYS(X, plan)                                                                 \
    X(int32_t, component_start, (plan)->components + 1)                                            \
    X(int32_t, component_first_set, (plan)->components + 1)                                        \
    X(int32_t, component, (plan)->n)                                                               \
    X(int32_t, size, (plan)->n)                                                                    \
    X(int64_t, entry_start, (plan)->n + 1)                                                         \
    X(int32_t, entry_set, (plan)->entries)                                                         \
    X(int32_t, entry_limit, (plan)->entries) /* running sum of z, in units of 2^-30 */             \
    X(float, set_scale, (plan)->sets)        /* 1 / z */                                           \
    X(int64_t, arc_start, (plan)->n + 1)                                                           \
    X(int32_t, arc_to, (plan)->arcs + ARC_PADDING)                                                 \
    X(int32_t, arc_inside, (plan)->arcs + ARC_PADDING)  /* chance to join from the drawn set */    \
    X(int32_t, arc_outside, (plan)->arcs + ARC_PADDING) /* see coin_of_arc() */                    \
    X(int64_t, mask_start, (plan)->n + 1)                                                          \
    X(uint32_t, mask, (plan)->masks + ARC_PADDING) /* see arc_masks() */                           \
    X(int64_t, edge_start, (plan)->n + 1)                                                          \
    X(int32_t, edge_to, (plan)->edges)                                                             \
    X(int32_t, edge_lift, (plan)->edges)

enum {
    CERTAIN = 1 << 30, /* chances, keys and draws are below this */
    NEVER = INT32_MAX, /* later than any key or clock */
    ARC_PADDING = 32   /* lets a vector load run past the last arc */
};

typedef struct {
    bool is_cluster_rounding;
    int32_t n, components, sets;
    int32_t common_lift; /* of all edges, or 0 if they differ */
    int64_t entries, arcs, masks, edges, repulsion;
#define X(type, name, length) type *name;
    TRIAL_PLAN_ARRAYS(X, )
#undef X
    /* For the CPU's dense supports. From sure_start[u], a pivot has a bitset for each entry: the
     * vertices of its component that it takes if its shared coin is at least the word before them.
     * A pivot that depends more on its coins has none, and the start 0. */
    int64_t *sure_start;
    uint64_t *sure;
    SlicedProgram sliced; /* its components draw the numbers of sliced_numbers.h */
    BitsetTables bitsets; /* its components draw the lots of bitset_trial.h */
} TrialPlan;

/* For the lists of the arrays of `sliced` and `bitsets`, where X takes a field of the plan. */
#define IN_PROGRAM(type, name, length) X(type, sliced.name, length)
#define IN_TABLES(type, name, length) X(type, bitsets.name, length)

KERNEL_FUNCTION bool has_bitsets(const TrialPlan *plan, int32_t component) {
    return plan->bitsets.count && plan->bitsets.place[component];
}

KERNEL_FUNCTION bool is_sliced(const TrialPlan *plan, int32_t component) {
    return plan->sliced.tiles && plan->sliced.is_sliced[component];
}

/* Whether the general kernel has it, with a trial in each lane or team. */
KERNEL_FUNCTION bool is_general(const TrialPlan *plan, int32_t component) {
    return !is_sliced(plan, component) && !has_bitsets(plan, component);
}

/* See sliced_program.h. The claims on v are those from claim_start[v] on. */
KERNEL_FUNCTION const int64_t *claim_starts(const TrialPlan *plan) {
    return plan->is_cluster_rounding ? plan->entry_start : plan->arc_start;
}

KERNEL_FUNCTION const int32_t *claim_owners(const TrialPlan *plan) {
    return plan->is_cluster_rounding ? plan->entry_set : plan->arc_to;
}

/* Where a tile's vertices, owners and claims lie. An owner's or a claim's number plus its offset is
 * its row. */
typedef struct {
    int32_t first, end, first_owner, end_owner;
    int32_t pivot_offset;
    int64_t first_claim, claim_offset;
    int32_t end_row;
} TileRows;

KERNEL_FUNCTION TileRows tile_rows(const TrialPlan *plan, int32_t first_component,
                                   int32_t end_component) {
    const int32_t *owner_start =
        plan->is_cluster_rounding ? plan->component_first_set : plan->component_start;
    TileRows tile;
    tile.first = plan->component_start[first_component];
    tile.end = plan->component_start[end_component];
    tile.first_owner = owner_start[first_component];
    tile.end_owner = owner_start[end_component];
    const int32_t owners = tile.end_owner - tile.first_owner;
    /* After the keys of all vertices, each has a row that says where it is a pivot. */
    tile.pivot_offset = OWNER_ROW + KEY_ROWS * owners - tile.first;
    tile.first_claim = claim_starts(plan)[tile.first];
    tile.claim_offset = OWNER_ROW +
                        (plan->is_cluster_rounding ? CLOCK_ROWS : KEY_ROWS + 1) * (int64_t)owners -
                        tile.first_claim;
    tile.end_row = (int32_t)(claim_starts(plan)[tile.end] + tile.claim_offset);
    return tile;
}

/* With this many arcs, pivots are few, and it pays to visit only theirs. The second test bounds the
 * scan of all keys for each pivot. */
KERNEL_FUNCTION bool has_dense_support(const TrialPlan *plan, int32_t component) {
    const int32_t first = plan->component_start[component],
                  end = plan->component_start[component + 1];
    const int64_t mean_arcs = (plan->arc_start[end] - plan->arc_start[first]) / (end - first);
    return mean_arcs > 12 && mean_arcs * mean_arcs > end - first;
}

/* Pivots come in order of key, and of index where keys tie. */
typedef struct {
    int32_t key, draw;
    uint32_t salt;
} Lot;

KERNEL_FUNCTION Lot draw_lot(uint64_t seed, uint32_t trial, int32_t index) {
    const threefry4x32_ctr_t counter = {{trial, (uint32_t)index, 0, 0}};
    const threefry4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32), 0, 0}};
    const threefry4x32_ctr_t words = threefry4x32_R(12, counter, key);
    const Lot lot = {(int32_t)(words.v[0] >> 2), (int32_t)(words.v[1] >> 2), words.v[2]};
    return lot;
}

/* Vertex u comes before v if its key is below this. */
KERNEL_FUNCTION int32_t key_to_beat(int32_t u, int32_t v, int32_t key_v) {
    return key_v + (u < v);
}

/* Which of its sets a pivot draws, counted from its first entry. */
KERNEL_FUNCTION int32_t drawn_entry(const TrialPlan *plan, int32_t pivot, int32_t draw) {
    int32_t entry = 0;
    const int64_t last = plan->entry_start[pivot + 1] - 1;
    COUNT_ONE_BY_ONE
    for (int64_t i = plan->entry_start[pivot]; i < last; i++)
        entry += draw >= plan->entry_limit[i];
    return entry;
}

/* One word for each arc of the pivot, whose bit (entry mod 32) says if that set holds the head. */
KERNEL_FUNCTION uint32_t *arc_masks(const TrialPlan *plan, int32_t pivot, int32_t entry) {
    const int64_t arcs = plan->arc_start[pivot + 1] - plan->arc_start[pivot];
    return plan->mask + plan->mask_start[pivot] + (entry >> 5) * arcs;
}

KERNEL_FUNCTION uint32_t entry_bit(int32_t entry) {
    return 1U << (entry & 31);
}

/* Spreads the pivot's salt over its arcs. The multipliers are Wellons's "lowbias32". */
KERNEL_FUNCTION int32_t arc_coin(uint32_t salt, int32_t head) {
    uint32_t bits = salt + (uint32_t)head;
    bits = (bits ^ bits >> 16) * 0x7FEB352DU;
    bits = (bits ^ bits >> 15) * 0x846CA68BU;
    return (int32_t)(bits >> 2);
}

/* The one coin of a pivot's sharing arcs. Heads in the drawn set read it from the other end. */
KERNEL_FUNCTION int32_t shared_coin(uint32_t salt, uint32_t mask, uint32_t bit) {
    return arc_coin(salt, -1) ^ (mask & bit ? CERTAIN - 1 : 0);
}

/* An arc shares if its `outside` has the sign bit set. */
KERNEL_FUNCTION int32_t coin_of_arc(uint32_t salt, int32_t head, uint32_t mask, uint32_t bit,
                                    int32_t outside) {
    const int32_t shared = shared_coin(salt, mask, bit), own = arc_coin(salt, head);
    return outside < 0 ? shared : own;
}

KERNEL_FUNCTION int32_t arc_chance(uint32_t mask, uint32_t bit, int32_t inside, int32_t outside) {
    return mask & bit ? inside : outside & INT32_MAX;
}

/* Whether the head of the pivot's `index`-th arc would join it. */
KERNEL_FUNCTION bool arc_joins(const TrialPlan *plan, int32_t pivot, int32_t entry, uint32_t salt,
                               int64_t index) {
    const int64_t arc = plan->arc_start[pivot] + index;
    const uint32_t mask = arc_masks(plan, pivot, entry)[index], bit = entry_bit(entry);
    return coin_of_arc(salt, plan->arc_to[arc], mask, bit, plan->arc_outside[arc]) <
           arc_chance(mask, bit, plan->arc_inside[arc], plan->arc_outside[arc]);
}

/* An exponential clock of mean `scale`, as the bits of a positive float, which sort alike. */
KERNEL_FUNCTION int32_t set_clock(int32_t key, float scale) {
    const int32_t root_half = 0x3F3504F3;
    float mantissa = (float)(key >> 6 | 1);
    int32_t bits = 0;
    memcpy(&bits, &mantissa, sizeof bits);
    const int32_t exponent = (bits - root_half) >> 23;
    bits -= exponent << 23;
    memcpy(&mantissa, &bits, sizeof bits);
    /* log m = 2 artanh((m - 1) / (m + 1)); with m within a factor sqrt 2 of 1, four terms do. */
    const float s = (mantissa - 1.0F) / (mantissa + 1.0F), square = s * s;
    const float log = s * (2.0F + square * (2.0F / 3 + square * (2.0F / 5 + square * (2.0F / 7))));
    const float clock = ((float)(24 - exponent) * 0.69314718F - log) * scale;
    memcpy(&bits, &clock, sizeof bits);
    return bits;
}

/* Orders trials by gain, then by earliness, in one word that an atomic maximum can keep. */
KERNEL_FUNCTION uint64_t trial_score(int64_t gain, uint32_t trial) {
    const int64_t clamped = gain < -INT32_MAX ? -INT32_MAX : gain > INT32_MAX ? INT32_MAX : gain;
    return (uint64_t)(clamped + INT32_MAX + 1) << 32 | ~trial;
}

KERNEL_FUNCTION uint32_t scored_trial(uint64_t score) {
    return ~(uint32_t)score;
}

KERNEL_FUNCTION int64_t scored_gain(uint64_t score) {
    return (int64_t)(score >> 32) - INT32_MAX - 1;
}
