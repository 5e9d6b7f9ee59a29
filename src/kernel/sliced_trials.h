/* Rounding trials by the word: every operation works on one bit of each of many trials.
 *
 * sliced_program.h has the rows, and sliced_numbers.h the random numbers. A tile takes time linear
 * in its claims and its code, and no step depends on what a single trial does. */
#pragma once

#include "kernel/slice.h"
#include "kernel/sliced_numbers.h"

typedef struct {
    const TrialPlan *plan;
    Slice *rows;
    uint64_t seed;
    uint32_t first_word;
} Slicer;

#define ROW(index) slicer.rows[(size_t)(index)*ROW_STRIDE]

/* ---- Numbers ---- */

KERNEL_FUNCTION void draw_rows(const Slicer slicer, int64_t item, NumberUse use, uint32_t blocks,
                               int32_t row) {
    KEEP_ROLLED
    for (uint32_t block = 0; block < blocks; block++) {
        uint32_t words[BLOCK_WORDS][SLICE_WORDS];
        FOR_WORDS (i) {
            const threefry4x32_ctr_t drawn =
                random_block(slicer.seed, slicer.first_word + i, item, use + block);
            UNROLL
            for (int j = 0; j < BLOCK_WORDS; j++)
                words[j][i] = drawn.v[j];
        }
        UNROLL
        for (int j = 0; j < BLOCK_WORDS; j++)
            memcpy(&ROW(row++), words[j], sizeof(Slice));
    }
}

/* After a number's words come two tables. Entry k of each says where three of the own bits, as a
 * digit, are below k. A comparison then reads only two entries of each. */
enum { DIGIT_BITS = 3, DIGITS = 8, HIGH_TABLE = 8, LOW_TABLE = HIGH_TABLE + DIGITS + 1 };

KERNEL_FUNCTION void tabulate_digit(const Slicer slicer, int32_t bits, int32_t table) {
    const Slice no_one = ~ROW(bits), no_two = ~ROW(bits + 1), no_four = ~ROW(bits + 2);
    const Slice below[] = {in_each_word(0), no_two & no_one, no_two, no_two | no_one};
    UNROLL
    for (int k = 0; k < DIGITS / 2; k++) {
        ROW(table + k) = no_four & below[k];
        ROW(table + DIGITS / 2 + k) = no_four | below[k];
    }
    ROW(table + DIGITS) = in_each_word(UINT32_MAX);
}

KERNEL_FUNCTION void draw_number(const Slicer slicer, int64_t item, NumberUse use, int32_t number) {
    draw_rows(slicer, item, use, NUMBER_BLOCKS, number);
    ROW(number + OWN_BITS) >>= 32 - SHARED_BITS;
    tabulate_digit(slicer, number + DIGIT_BITS, number + HIGH_TABLE);
    tabulate_digit(slicer, number, number + LOW_TABLE);
}

/* Where the number is below `limit`, which is from 0 to CERTAIN. */
KERNEL_FUNCTION Slice is_below(const Slicer slicer, int32_t number, int32_t limit) {
    const int32_t high = number + HIGH_TABLE + (limit >> (SHARED_BITS + DIGIT_BITS));
    const int32_t low = number + LOW_TABLE + (limit >> SHARED_BITS & (DIGITS - 1));
    const Slice by_shared_bits =
        words_below(ROW(number + OWN_BITS), in_each_word(limit & ((1 << SHARED_BITS) - 1)));
    return ROW(high) | (ROW(high + 1) & (ROW(low) | (ROW(low + 1) & by_shared_bits)));
}

/* ---- Owners ---- */

/* A clock's rows are the bits of its ticks, and then these. */
enum { WITHIN_TICK = TICK_BITS, AFTER_LAST_TICK, IS_LATE };

KERNEL_FUNCTION int32_t owner_row(const TileRows tile, int32_t owner, bool has_clocks) {
    return OWNER_ROW + (owner - tile.first_owner) * (has_clocks ? CLOCK_ROWS : KEY_ROWS);
}

/* Where owner a has the earlier clock or key. The lower number wins a tie. */
KERNEL_FUNCTION Slice comes_first(const Slicer slicer, const TileRows tile, int32_t a, int32_t b,
                                  bool has_clocks) {
    const int32_t own = owner_row(tile, a, has_clocks), other = owner_row(tile, b, has_clocks);
    const int bits = has_clocks ? (int)TICK_BITS : (int)KEY_BITS;
    const Slice tie = in_each_word(a < b);
    Slice first = words_below(ROW(own + bits), ROW(other + bits) + tie);
    if (has_clocks) {
        const Slice if_late =
            words_below(ROW(own + AFTER_LAST_TICK), ROW(other + AFTER_LAST_TICK) + tie);
        first ^= (first ^ if_late) & ROW(own + IS_LATE);
    }
    UNROLL
    for (int bit = 0; bit < bits; bit++) /* a higher bit that differs overrules the lower ones */
        first ^= (first ^ ROW(other + bit)) & (ROW(own + bit) ^ ROW(other + bit));
    return first;
}

/* Leaves only the earliest of the claims on one vertex, by comparing each two that meet. */
KERNEL_FUNCTION void settle_in_pairs(const Slicer slicer, const TileRows tile,
                                     const int32_t *owners, int64_t first, int64_t end,
                                     bool has_clocks) {
    KEEP_ROLLED
    for (int64_t claim = first + 1; claim < end; claim++) {
        Slice own = ROW(tile.claim_offset + claim);
        KEEP_ROLLED
        for (int64_t rival = first; rival < claim; rival++) {
            const Slice other = ROW(tile.claim_offset + rival), both = own & other;
            if (!has_clocks && !has_any(both))
                continue;
            const Slice loses = comes_first(slicer, tile, owners[rival], owners[claim], has_clocks);
            ROW(tile.claim_offset + rival) = other & ~(both & ~loses);
            own &= ~(both & loses);
        }
        ROW(tile.claim_offset + claim) = own;
    }
}

/* ---- Cluster rounding ---- */

KERNEL_FUNCTION void draw_clock(const Slicer slicer, int32_t set, int32_t clock) {
    draw_number(slicer, set, FOR_CLOCK, NUMBER_ROW);
    const int32_t *limits = slicer.plan->sliced.tick_limit + (int64_t)set * LAST_TICK;
    Slice bits[TICK_BITS] = {0}, is_past = in_each_word(0);
    /* Bit b of a count flips at each multiple of 2^b that the count reaches. */
    UNROLL
    for (int tick = 1; tick <= LAST_TICK; tick++) {
        is_past = ~is_below(slicer, NUMBER_ROW, limits[tick - 1]);
        UNROLL
        for (int bit = 0; bit < TICK_BITS; bit++)
            if (tick % (1 << bit) == 0)
                bits[bit] ^= is_past;
    }
    UNROLL
    for (int bit = 0; bit < TICK_BITS; bit++)
        ROW(clock + bit) = bits[bit];
    ROW(clock + IS_LATE) = is_past;

    uint32_t spare[SLICE_WORDS], within_tick[SLICE_WORDS], after_last_tick[SLICE_WORDS];
    const float scale = slicer.plan->set_scale[set];
    memcpy(spare, &ROW(NUMBER_ROW + SPARE_WORD), sizeof spare);
    FOR_WORDS (i) {
        const Remainders remainders = clock_remainders(spare[i], scale);
        within_tick[i] = remainders.within_tick;
        after_last_tick[i] = remainders.after_last_tick;
    }
    memcpy(&ROW(clock + WITHIN_TICK), within_tick, sizeof(Slice));
    memcpy(&ROW(clock + AFTER_LAST_TICK), after_last_tick, sizeof(Slice));
}

KERNEL_FUNCTION void slice_by_clocks(const Slicer slicer, const TileRows tile) {
    const int64_t *start = slicer.plan->entry_start;
    KEEP_ROLLED
    for (int32_t set = tile.first_owner; set < tile.end_owner; set++)
        draw_clock(slicer, set, owner_row(tile, set, true));
    KEEP_ROLLED
    for (int64_t row = tile.claim_offset + tile.first_claim; row < tile.end_row; row++)
        ROW(row) = in_each_word(UINT32_MAX);
    KEEP_ROLLED
    for (int32_t v = tile.first; v < tile.end; v++)
        settle_in_pairs(slicer, tile, slicer.plan->entry_set, start[v], start[v + 1], true);
}

/* ---- Pivot rounding ---- */

/* Sets the rows that say where u draws each of its sets. */
KERNEL_FUNCTION void draw_set(const Slicer slicer, int32_t u) {
    const int64_t first = slicer.plan->entry_start[u], last = slicer.plan->entry_start[u + 1] - 1;
    Slice earlier = in_each_word(0);
    if (first < last)
        draw_number(slicer, u, FOR_SET, NUMBER_ROW);
    KEEP_ROLLED
    for (int64_t entry = first; entry < last; entry++) {
        const Slice so_far = is_below(slicer, NUMBER_ROW, slicer.plan->entry_limit[entry]);
        ROW(DRAWN_ROW + entry - first) = so_far & ~earlier;
        earlier = so_far;
    }
    ROW(DRAWN_ROW + last - first) = ~earlier;
}

KERNEL_FUNCTION Slice is_in_drawn_set(const Slicer slicer, uint32_t entries) {
    Slice is_inside = in_each_word(0);
    KEEP_ROLLED
    for (; entries; entries &= entries - 1)
        is_inside |= ROW(DRAWN_ROW + lowest_bit(entries));
    return is_inside;
}

/* Where u, as a pivot, would take the arc's head. Its shared coin is drawn when first needed. */
KERNEL_FUNCTION Slice would_take(const Slicer slicer, int32_t u, int64_t arc, uint32_t entries,
                                 bool *has_shared_coin) {
    const int32_t inside = slicer.plan->arc_inside[arc];
    const int32_t outside = slicer.plan->arc_outside[arc] & INT32_MAX;
    Slice if_inside = in_each_word(inside ? UINT32_MAX : 0);
    Slice if_outside = in_each_word(outside ? UINT32_MAX : 0);
    const bool needs_coin = (inside | outside) % CERTAIN != 0;
    if (needs_coin && slicer.plan->arc_outside[arc] < 0) {
        if (!*has_shared_coin)
            draw_number(slicer, u, FOR_SHARED_COIN, SHARED_COIN_ROW);
        *has_shared_coin = true;
        if_inside = ~is_below(slicer, SHARED_COIN_ROW, CERTAIN - inside);
        if_outside = is_below(slicer, SHARED_COIN_ROW, outside);
    } else if (needs_coin) {
        draw_number(slicer, arc, FOR_OWN_COIN, NUMBER_ROW);
        if_inside = is_below(slicer, NUMBER_ROW, inside);
        if_outside = is_below(slicer, NUMBER_ROW, outside);
    }
    if (inside == outside && slicer.plan->arc_outside[arc] >= 0)
        return if_inside;
    return if_outside ^ ((if_outside ^ if_inside) & is_in_drawn_set(slicer, entries));
}

/* Draws all that u decides, and writes its claims. Of two vertices, only the one that comes first
 * keeps its claim on the other, which is settled when the later in number has written its own. */
KERNEL_FUNCTION void make_claims(const Slicer slicer, const TileRows tile, int32_t u) {
    const TrialPlan *plan = slicer.plan;
    const int32_t key = owner_row(tile, u, false);
    draw_rows(slicer, u, FOR_KEY, KEY_BLOCKS, key);
    ROW(key + KEY_BITS) >>= 32 - SHARED_KEY_BITS;
    ROW(tile.pivot_offset + u) = in_each_word(UINT32_MAX);
    draw_set(slicer, u);

    const int64_t first = plan->arc_start[u], end = plan->arc_start[u + 1];
    const uint32_t *entries = arc_masks(plan, u, 0);
    bool has_shared_coin = false;
    KEEP_ROLLED
    for (int64_t arc = first; arc < end; arc++) {
        const int32_t v = plan->arc_to[arc];
        Slice takes = would_take(slicer, u, arc, entries[arc - first], &has_shared_coin);
        if (v < u) {
            const Slice is_first = comes_first(slicer, tile, u, v, false);
            takes &= is_first;
            ROW(tile.claim_offset + arc) &= ~is_first;
        }
        ROW(tile.claim_offset + tile.first_claim + plan->sliced.arc_back[arc]) = takes;
    }
}

/* A vertex is a pivot unless an earlier pivot takes it. That has one fixed point, and each pass
 * settles at least one more link of every chain of dependence. */
KERNEL_FUNCTION void elect_sliced_pivots(const Slicer slicer, const TileRows tile) {
    const int64_t *start = slicer.plan->arc_start;
    const int32_t *owners = slicer.plan->arc_to;
    for (Slice changed = in_each_word(1); has_any(changed);) {
        changed = in_each_word(0);
        KEEP_ROLLED
        for (int32_t v = tile.first; v < tile.end; v++) {
            Slice is_taken = in_each_word(0);
            KEEP_ROLLED
            for (int64_t claim = start[v], end = start[v + 1]; claim < end; claim++)
                is_taken |= ROW(tile.claim_offset + claim) & ROW(tile.pivot_offset + owners[claim]);
            changed |= ROW(tile.pivot_offset + v) ^ ~is_taken;
            ROW(tile.pivot_offset + v) = ~is_taken;
        }
    }
}

/* Drops each claim that another beats on the keys' own bits, from the highest down. That is linear
 * in the claims. Returns whether two are left anywhere. */
KERNEL_FUNCTION bool settle_by_bits(const Slicer slicer, const TileRows tile, int64_t first,
                                    int64_t end) {
    const int32_t *owners = slicer.plan->arc_to;
    Slice has_zero = in_each_word(0); /* whether a claim that is left has 0 in the bit above */
    Slice one = has_zero, two = has_zero;
    KEEP_ROLLED
    for (int bit = KEY_BITS - 1; bit >= 0; bit--) {
        Slice next = in_each_word(0);
        KEEP_ROLLED
        for (int64_t claim = first; claim < end; claim++) {
            const int32_t key = owner_row(tile, owners[claim], false) + bit;
            const Slice left = ROW(tile.claim_offset + claim) & ~(ROW(key + 1) & has_zero);
            next |= left & ~ROW(key);
            ROW(tile.claim_offset + claim) = left;
        }
        has_zero = next;
    }
    KEEP_ROLLED
    for (int64_t claim = first; claim < end; claim++) {
        const Slice left = ROW(tile.claim_offset + claim) &
                           ~(ROW(owner_row(tile, owners[claim], false)) & has_zero);
        ROW(tile.claim_offset + claim) = left;
        two |= one & left;
        one |= left;
    }
    return has_any(two);
}

KERNEL_FUNCTION void slice_by_pivots(const Slicer slicer, const TileRows tile) {
    enum { FEW_CLAIMS = 4 };
    const int64_t *start = slicer.plan->arc_start;
    const int32_t *owners = slicer.plan->arc_to;
    KEEP_ROLLED
    for (int32_t u = tile.first; u < tile.end; u++)
        make_claims(slicer, tile, u);
    elect_sliced_pivots(slicer, tile);
    KEEP_ROLLED
    for (int32_t v = tile.first; v < tile.end; v++) {
        const int64_t first = start[v], end = start[v + 1];
        KEEP_ROLLED
        for (int64_t claim = first; claim < end; claim++)
            ROW(tile.claim_offset + claim) &= ROW(tile.pivot_offset + owners[claim]);
        if (end - first <= FEW_CLAIMS || settle_by_bits(slicer, tile, first, end))
            settle_in_pairs(slicer, tile, owners, first, end, false);
    }
}

/* ---- The gain ---- */

/* Adds a and b to a bit, and returns the carry. */
KERNEL_FUNCTION Slice add_to_bit(Slice *bit, Slice a, Slice b) {
    const Slice odd = a ^ b, carry = (a & b) | (*bit & odd);
    *bit ^= odd;
    return carry;
}

/* Harley and Seal's tree of adders. */
KERNEL_FUNCTION void count_group(const Slicer slicer, const int32_t *rows,
                                 Slice count[COUNT_BITS]) {
    Slice fours[2];
    UNROLL
    for (int half = 0; half < 2; half++) {
        Slice twos[2];
        UNROLL
        for (int pair = 0; pair < 2; pair++, rows += 4)
            twos[pair] =
                add_to_bit(&count[0], ROW(rows[0]) & ROW(rows[1]), ROW(rows[2]) & ROW(rows[3]));
        fours[half] = add_to_bit(&count[1], twos[0], twos[1]);
    }
    Slice carry = add_to_bit(&count[2], fours[0], fours[1]);
    UNROLL
    for (int bit = 3; bit < COUNT_BITS; bit++)
        carry = add_to_bit(&count[bit], carry, in_each_word(0));
}

/* Modulo 2^GAIN_BITS. `negate` is all ones to subtract, since a - b = ~(~a + b). */
KERNEL_FUNCTION void add_to_gain(const Slicer slicer, const Slice count[COUNT_BITS], int32_t shift,
                                 Slice negate) {
    Slice carry = in_each_word(0);
    int32_t row = GAIN_ROW + shift;
    UNROLL
    for (int bit = 0; bit < COUNT_BITS; bit++)
        if (row < GAIN_ROW + GAIN_BITS) {
            Slice sum = ROW(row) ^ negate;
            carry = add_to_bit(&sum, count[bit], carry);
            ROW(row++) = sum ^ negate;
        }
    KEEP_ROLLED
    for (; row < GAIN_ROW + GAIN_BITS; row++) {
        const Slice before = ROW(row);
        ROW(row) = before ^ carry;
        carry &= before ^ negate;
    }
}

KERNEL_FUNCTION void run_code(const Slicer slicer, const int32_t *code, const int32_t *end) {
    while (code < end) {
        const int32_t kind = code[0], argument = code[1], groups = code[2];
        Slice count[COUNT_BITS] = {0};
        code += INSTRUCTION_HEAD;
        KEEP_ROLLED
        for (int32_t group = 0; group < groups; group++, code += (ptrdiff_t)2 * TERM_GROUP)
            count_group(slicer, code, count);
        if (kind != STORE_COUNT) {
            add_to_gain(slicer, count, argument,
                        in_each_word(kind == SUBTRACT_COUNT ? UINT32_MAX : 0));
            continue;
        }
        UNROLL
        for (int bit = 0; bit < COUNT_BITS; bit++)
            ROW(argument + bit) = count[bit];
    }
}

/* ---- The three steps of a caller ---- */

KERNEL_FUNCTION void clear_gain(const Slicer slicer) {
    KEEP_ROLLED
    for (int row = ZERO_ROW; row < GAIN_ROW + GAIN_BITS; row++)
        ROW(row) = in_each_word(0);
}

/* Rounds a tile, and adds its gain. */
KERNEL_FUNCTION void slice_tile(const Slicer slicer, const SlicedTile *tile) {
    const TileRows rows = tile_rows(slicer.plan, tile->first, tile->end);
    if (slicer.plan->is_cluster_rounding)
        slice_by_clocks(slicer, rows);
    else
        slice_by_pivots(slicer, rows);
    run_code(slicer, slicer.plan->sliced.code + tile->code_start,
             slicer.plan->sliced.code + tile->code_end);
}

/* Transposes the gain's rows: row t then has, in each word, the gain of that word's trial t. */
KERNEL_FUNCTION void unslice_gain(const Slicer slicer) {
    uint32_t low_halves = 0xFFFF;
    UNROLL
    for (int half = GAIN_BITS / 2; half > 0; half /= 2) {
        KEEP_ROLLED
        for (int row = 0; row < GAIN_BITS; row = (row + half + 1) & ~half) {
            const Slice differing =
                (ROW(GAIN_ROW + row) >> half ^ ROW(GAIN_ROW + row + half)) & low_halves;
            ROW(GAIN_ROW + row) ^= differing << half;
            ROW(GAIN_ROW + row + half) ^= differing;
        }
        low_halves ^= low_halves << half / 2;
    }
}
