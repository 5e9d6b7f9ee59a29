/* The bitset kernel. Each stage of a step is a short chain of dependent loads, so all the trials go
 * through it before the next, and the processor overlaps them. */
#include "backend/cpu/lanes/vector.h"
#include "kernel/bitset_trial.h"

KERNEL_FUNCTION void run_in_turn(const BitsetView view, uint64_t seed, uint32_t first_trial,
                                 uint32_t count, LabelLanes *labels, int64_t gain[LANES]) {
    BitsetTrial trials[LANES];
    uint32_t open[LANES], open_count = count; /* the lanes that have free vertices */
    for (uint32_t lane = 0; lane < count; lane++) {
        start_bitset_trial(view, &trials[lane]);
        open[lane] = lane;
    }
    for (int32_t step = 0; open_count > 0; step++) {
        Lanes key, draw, salt, pivot, drawn;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            const Lot lot = draw_step(seed, first_trial + lane, view.first + step);
            key[lane] = lot.key;
            draw[lane] = lot.draw;
            salt[lane] = (int32_t)lot.salt;
        }
        for (uint32_t i = 0; i < open_count; i++)
            pivot[i] = select_pivot(&trials[open[i]], view.words, (Lot){.key = key[open[i]]});
        for (uint32_t i = 0; i < open_count; i++)
            drawn[i] = drawn_entry(view.plan, view.first + pivot[i], draw[open[i]]);
        uint32_t still_open = 0;
        for (uint32_t i = 0; i < open_count; i++) {
            const uint32_t lane = open[i];
            const LabelColumn column = {labels ? &labels[0][lane] : NULL, LANES};
            take_cluster(view, &trials[lane], pivot[i], drawn[i], (uint32_t)salt[lane], column);
            if (trials[lane].left > 0)
                open[still_open++] = lane;
        }
        open_count = still_open;
    }
    for (uint32_t lane = 0; lane < count; lane++)
        gain[lane] = gain_of_bitset_trial(view.plan, &trials[lane]);
}

void LEVEL_NAME(lane_bitsets)(const TrialPlan *plan, int32_t component, uint64_t seed,
                              uint32_t trial, uint32_t count, LabelLanes *labels,
                              int64_t gain[LANES]) {
    _Static_assert(MAX_BITSET_WORDS == 32, "each length has loops of its own");
    const BitsetComponent *own = &plan->bitsets.list[plan->bitsets.place[component] - 1];
    if (own->words == 2)
        run_in_turn(bitset_view(plan, own, 2), seed, trial, count, labels, gain);
    else if (own->words == 4)
        run_in_turn(bitset_view(plan, own, 4), seed, trial, count, labels, gain);
    else if (own->words == 8)
        run_in_turn(bitset_view(plan, own, 8), seed, trial, count, labels, gain);
    else if (own->words == 16)
        run_in_turn(bitset_view(plan, own, 16), seed, trial, count, labels, gain);
    else
        run_in_turn(bitset_view(plan, own, 32), seed, trial, count, labels, gain);
}
