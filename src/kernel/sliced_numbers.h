/* The random numbers of trials that run 32 to a word: trial t is bit t mod 32 of word t / 32.
 *
 * A number's leading bits are the trial's own, each from one random word. Its other bits come from
 * a further word, and the 32 trials share them. So each trial has its exact law, and two trials of
 * a word are dependent only where their own bits leave a comparison open. */
#pragma once

#include "kernel/trial.h"

#include <math.h>

enum {
    WORD_TRIALS = 32,
    BLOCK_WORDS = 4, /* that one call of the generator gives */

    /* A draw or a coin is two blocks: its own bits from the lowest up, its shared ones, and a spare
     * word. */
    OWN_BITS = 6,
    SHARED_BITS = 30 - OWN_BITS,
    NUMBER_BLOCKS = 2,
    SPARE_WORD = OWN_BITS + 1,

    /* A key is three blocks. It has more bits of its own, so that rivals seldom tie on those. */
    KEY_BITS = 11,
    SHARED_KEY_BITS = 30 - KEY_BITS,
    KEY_BLOCKS = 3,

    /* A clock is a count of ticks, which a number decides, and a shared remainder. */
    TICK_BITS = 4,
    LAST_TICK = (1 << TICK_BITS) - 1,
    TICKS_PER_UNIT = 4,
    REMAINDER_BITS = 31 - TICK_BITS
};

/* The first block of each use. Block 0 is that of draw_lot(). */
typedef enum {
    FOR_KEY = 1,
    FOR_SET = FOR_KEY + KEY_BLOCKS,
    FOR_SHARED_COIN = FOR_SET + NUMBER_BLOCKS,
    FOR_OWN_COIN = FOR_SHARED_COIN + NUMBER_BLOCKS,
    FOR_CLOCK = FOR_OWN_COIN + NUMBER_BLOCKS,
    FOR_STEP = FOR_CLOCK + NUMBER_BLOCKS /* of bitset_trial.h, where a word is one trial */
} NumberUse;

/* Threefry-4x32 with 12 rounds passes TestU01's BigCrush (Salmon and others, 2011). `item` is a
 * vertex, an arc or a set. */
KERNEL_FUNCTION threefry4x32_ctr_t random_block(uint64_t seed, uint32_t word, int64_t item,
                                                uint32_t block) {
    const threefry4x32_ctr_t counter = {{word, (uint32_t)item, block, (uint32_t)(item >> 32)}};
    const threefry4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32), 0, 0}};
    return threefry4x32_R(12, counter, key);
}

/* An exponential's fraction of a tick is independent of its whole ticks, and after the last tick it
 * starts afresh. So a second clock of the same rate gives the remainder in both cases. Each is the
 * leading bits of a float, which sort as it does. */
typedef struct {
    uint32_t within_tick, after_last_tick;
} Remainders;

KERNEL_FUNCTION Remainders clock_remainders(uint32_t spare_word, float scale) {
    const int32_t bits = set_clock((int32_t)(spare_word >> 2), scale * TICKS_PER_UNIT);
    float ticks = 0;
    memcpy(&ticks, &bits, sizeof bits);
    const float fraction = ticks - floorf(ticks);
    uint32_t fraction_bits = 0;
    memcpy(&fraction_bits, &fraction, sizeof fraction);
    const Remainders remainders = {fraction_bits >> TICK_BITS, (uint32_t)bits >> TICK_BITS};
    return remainders;
}
