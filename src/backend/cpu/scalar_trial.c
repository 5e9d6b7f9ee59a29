#include "backend/cpu/scalar_trial.h"

#include "kernel/bitset_trial.h"

ScalarScratch scalar_scratch(Arena *arena, const TrialPlan *plan) {
    const int32_t n = plan->n;
    return (ScalarScratch){ARENA_NEW(arena, Lot, n), ARENA_NEW(arena, int32_t, n),
                           ARENA_NEW(arena, int32_t, n), ARENA_NEW(arena, int32_t, n + 1),
                           ARENA_NEW(arena, int32_t, MAX(n, plan->sets))};
}

/* One trial's number of 30 bits in a sliced component, and the last of its words. */
static int32_t sliced_number(uint64_t seed, uint32_t trial, int64_t item, NumberUse use,
                             uint32_t *last_word) {
    const int own_bits = use == FOR_KEY ? KEY_BITS : OWN_BITS;
    uint32_t words[KEY_BLOCKS * BLOCK_WORDS];
    int count = 0;
    for (; count <= own_bits; count += BLOCK_WORDS) {
        const threefry4x32_ctr_t block =
            random_block(seed, trial / WORD_TRIALS, item, use + count / BLOCK_WORDS);
        memcpy(words + count, block.v, sizeof block.v);
    }
    uint32_t number = words[own_bits] >> (2 + own_bits);
    for (int bit = 0; bit < own_bits; bit++)
        number |= (words[bit] >> trial % WORD_TRIALS & 1) << (30 - own_bits + bit);
    if (last_word)
        *last_word = words[count - 1];
    return (int32_t)number;
}

static int32_t sliced_clock(const TrialPlan *plan, uint64_t seed, uint32_t trial, int32_t set) {
    uint32_t spare = 0, ticks = 0;
    const int32_t number = sliced_number(seed, trial, set, FOR_CLOCK, &spare);
    while (ticks < LAST_TICK && number >= plan->sliced.tick_limit[(int64_t)set * LAST_TICK + ticks])
        ticks++;
    const Remainders remainders = clock_remainders(spare, plan->set_scale[set]);
    return (int32_t)(ticks << REMAINDER_BITS |
                     (ticks == LAST_TICK ? remainders.after_last_tick : remainders.within_tick));
}

static void take_sliced_heads(const TrialPlan *plan, uint64_t seed, uint32_t trial, int32_t pivot,
                              int32_t *label) {
    const int32_t entry =
        drawn_entry(plan, pivot, sliced_number(seed, trial, pivot, FOR_SET, NULL));
    const int32_t shared = sliced_number(seed, trial, pivot, FOR_SHARED_COIN, NULL);
    for (int64_t arc = plan->arc_start[pivot]; arc < plan->arc_start[pivot + 1]; arc++) {
        const uint32_t mask = arc_masks(plan, pivot, entry)[arc - plan->arc_start[pivot]];
        const int32_t chance =
            arc_chance(mask, entry_bit(entry), plan->arc_inside[arc], plan->arc_outside[arc]);
        if (label[plan->arc_to[arc]] >= 0)
            continue;
        int32_t coin = mask & entry_bit(entry) ? CERTAIN - 1 - shared : shared;
        if (plan->arc_outside[arc] >= 0 && chance % CERTAIN)
            coin = sliced_number(seed, trial, arc, FOR_OWN_COIN, NULL);
        if (coin < chance)
            label[plan->arc_to[arc]] = pivot;
    }
}

static void round_by_clocks(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                            const ScalarScratch *scratch) {
    int32_t *clock = scratch->tally;
    for (int32_t set = plan->component_first_set[component];
         set < plan->component_first_set[component + 1]; set++)
        clock[set] = is_sliced(plan, component)
                         ? sliced_clock(plan, seed, trial, set)
                         : set_clock(draw_lot(seed, trial, set).key, plan->set_scale[set]);
    for (int32_t v = plan->component_start[component]; v < plan->component_start[component + 1];
         v++) {
        int32_t earliest = plan->entry_set[plan->entry_start[v]];
        for (int64_t i = plan->entry_start[v] + 1; i < plan->entry_start[v + 1]; i++)
            if (clock[plan->entry_set[i]] < clock[earliest])
                earliest = plan->entry_set[i];
        scratch->label[v] = earliest;
    }
}

/* Keys are uniform, so bucket sort takes linear time. It is stable, which settles ties. */
static void sort_by_key(const ScalarScratch *scratch, int32_t first, int32_t count) {
    const Lot *lot = scratch->lot;
    int32_t *order = scratch->order, *bucket = scratch->bucket;
    memset(bucket, 0, ((size_t)count + 1) * sizeof *bucket);
    for (int32_t v = first; v < first + count; v++)
        bucket[((int64_t)lot[v].key * count >> 30) + 1]++;
    for (int32_t i = 0; i < count; i++)
        bucket[i + 1] += bucket[i];
    for (int32_t v = first; v < first + count; v++)
        order[bucket[(int64_t)lot[v].key * count >> 30]++] = v;
    for (int32_t i = 1; i < count; i++) {
        const int32_t v = order[i];
        int32_t j = i;
        for (; j > 0 && lot[order[j - 1]].key > lot[v].key; j--)
            order[j] = order[j - 1];
        order[j] = v;
    }
}

static void take_heads(const TrialPlan *plan, int32_t pivot, Lot lot, int32_t *label) {
    const int32_t entry = drawn_entry(plan, pivot, lot.draw);
    const int32_t *head = plan->arc_to + plan->arc_start[pivot];
    for (int64_t j = 0; j < plan->arc_start[pivot + 1] - plan->arc_start[pivot]; j++)
        if (label[head[j]] < 0 && arc_joins(plan, pivot, entry, lot.salt, j))
            label[head[j]] = pivot;
}

static void round_by_pivots(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                            const ScalarScratch *scratch) {
    const int32_t first = plan->component_start[component];
    const int32_t count = plan->component_start[component + 1] - first;
    int32_t *label = scratch->label;
    for (int32_t v = first; v < first + count; v++) {
        scratch->lot[v] = is_sliced(plan, component)
                              ? (Lot){.key = sliced_number(seed, trial, v, FOR_KEY, NULL)}
                              : draw_lot(seed, trial, v);
        label[v] = -1;
    }
    sort_by_key(scratch, first, count);
    for (int32_t i = 0; i < count; i++) {
        const int32_t pivot = scratch->order[i];
        if (label[pivot] >= 0)
            continue;
        label[pivot] = pivot;
        if (is_sliced(plan, component))
            take_sliced_heads(plan, seed, trial, pivot, label);
        else
            take_heads(plan, pivot, scratch->lot[pivot], label);
    }
}

/* As the bitset kernel draws them: each pivot by its place among the free vertices. */
static void round_by_steps(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                           const ScalarScratch *scratch) {
    const int32_t first = plan->component_start[component],
                  end = plan->component_start[component + 1];
    for (int32_t v = first; v < end; v++)
        scratch->label[v] = -1;
    for (int32_t step = 0;; step++) {
        int32_t left = 0;
        for (int32_t v = first; v < end; v++)
            if (scratch->label[v] < 0)
                scratch->order[left++] = v;
        if (left == 0)
            return;
        const Lot lot = draw_step(seed, trial, first + step);
        const int32_t pivot = scratch->order[place_of_pivot(lot, left)];
        scratch->label[pivot] = pivot;
        take_heads(plan, pivot, lot, scratch->label);
    }
}

void scalar_round(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                  const ScalarScratch *scratch) {
    if (plan->is_cluster_rounding)
        round_by_clocks(plan, component, seed, trial, scratch);
    else if (has_bitsets(plan, component))
        round_by_steps(plan, component, seed, trial, scratch);
    else
        round_by_pivots(plan, component, seed, trial, scratch);
}

int64_t scalar_trial(const TrialPlan *plan, int32_t component, uint64_t seed, uint32_t trial,
                     const ScalarScratch *scratch) {
    scalar_round(plan, component, seed, trial, scratch);
    const int32_t first = plan->component_start[component],
                  end = plan->component_start[component + 1];
    const int32_t *label = scratch->label;
    for (int32_t v = first; v < end; v++)
        scratch->tally[label[v]] = 0;
    int64_t lift = 0, pairs = 0;
    for (int32_t v = first; v < end; v++) {
        pairs += (int64_t)scratch->tally[label[v]] * plan->size[v];
        scratch->tally[label[v]] += plan->size[v];
        for (int64_t i = plan->edge_start[v]; i < plan->edge_start[v + 1]; i++)
            lift += plan->edge_lift[i] & -(int32_t)(label[plan->edge_to[i]] == label[v]);
    }
    return lift - plan->repulsion * pairs;
}
