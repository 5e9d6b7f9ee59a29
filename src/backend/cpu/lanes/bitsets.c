/* The bitset kernel. The trials take their steps in turn, so that the processor overlaps them and
 * their lots are drawn in vectors. */
#include "backend/cpu/lanes/vector.h"
#include "kernel/bitset_trial.h"

KERNEL_FUNCTION void run_in_turn(const BitsetView view, uint64_t seed, uint32_t first_trial,
                                 uint32_t count, LabelLanes *labels, int64_t gain[LANES]) {
    BitsetTrial trials[LANES];
    for (uint32_t lane = 0; lane < count; lane++)
        start_bitset_trial(view, &trials[lane]);
    for (int32_t step = 0, is_open = true; is_open; step++) {
        Lanes key, draw, salt;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            const Lot lot = draw_step(seed, first_trial + lane, view.first + step);
            key[lane] = lot.key;
            draw[lane] = lot.draw;
            salt[lane] = (int32_t)lot.salt;
        }
        is_open = false;
        for (uint32_t lane = 0; lane < count; lane++) {
            if (trials[lane].left == 0)
                continue;
            const LabelColumn column = {labels ? &labels[0][lane] : NULL, LANES};
            take_bitset_step(view, &trials[lane],
                             (Lot){key[lane], draw[lane], (uint32_t)salt[lane]}, column);
            is_open |= trials[lane].left;
        }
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
