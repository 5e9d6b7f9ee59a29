#include "lp/trades.h"

#include "base/random.h"

enum { LEAST_SIZE = 6, PAIRINGS = 2 };

/* Orders the sets by their least member under one random order of the slots, and then by that under
 * another. The more two sets overlap, the likelier they are to end up side by side. */
static int32_t rank_by_likeness(const PoolPiece *piece, uint64_t salt, Ranked *ranked) {
    const uint32_t first_salt = (uint32_t)salt | 1, second_salt = (uint32_t)(salt >> 32) | 1;
    int32_t count = 0;
    for (int32_t j = 0; j < piece->columns; j++) {
        if (piece->start[j + 1] - piece->start[j] < LEAST_SIZE)
            continue;
        uint32_t first = UINT32_MAX, second = UINT32_MAX;
        for (int64_t i = piece->start[j]; i < piece->start[j + 1]; i++) {
            first = MIN(first, (uint32_t)(piece->entry[i] + 1) * first_salt);
            second = MIN(second, (uint32_t)(piece->entry[i] + 1) * second_salt);
        }
        ranked[count++] = (Ranked){first + second * 0x1p-32, j};
    }
    sort_ranked(ranked, (size_t)count);
    return count;
}

static void add_to_surplus(const PoolPiece *piece, int32_t j, int32_t amount, int32_t *surplus) {
    for (int64_t i = piece->start[j]; i < piece->start[j + 1]; i++)
        surplus[piece->entry[i]] += amount;
}

/* Lists the slots of column j whose surplus has this sign, and clears that. */
static void list_surplus(const PoolPiece *piece, int32_t j, int32_t sign, int32_t *surplus,
                         IntVector *listed) {
    for (int64_t i = piece->start[j]; i < piece->start[j + 1]; i++)
        if (sign * surplus[piece->entry[i]] > 0) {
            surplus[piece->entry[i]] -= sign;
            listed->data[listed->size++] = piece->entry[i];
        }
}

/* `surplus` is all 0 before and after. */
static bool add_trade(const PoolPiece *piece, int32_t taker, int32_t giver, int32_t *surplus,
                      Trades *trades) {
    IntVector *listed = &trades->entry;
    const int64_t both = piece->start[taker + 1] - piece->start[taker] + piece->start[giver + 1] -
                         piece->start[giver];
    if (!VECTOR_RESERVE(*listed, listed->size + (size_t)both))
        return false;
    Trade trade = {taker, giver, (int64_t)listed->size};
    add_to_surplus(piece, taker, 1, surplus);
    add_to_surplus(piece, giver, -1, surplus);
    list_surplus(piece, taker, 1, surplus, listed);
    trade.middle = (int64_t)listed->size;
    list_surplus(piece, giver, -1, surplus, listed);
    trade.end = (int64_t)listed->size;
    if (trade.end > trade.first && 2 * (trade.end - trade.first) < both)
        return VECTOR_PUSH(trades->list, trade);
    listed->size = (size_t)trade.first; /* two single steps do as well */
    return true;
}

bool find_trades(const PoolPiece *piece, uint64_t salt, Trades *trades) {
    SCOPED(arena_free) Arena arena = {0};
    Ranked *ranked = ARENA_NEW(&arena, Ranked, piece->columns);
    int32_t *surplus = ARENA_NEW(&arena, int32_t, piece->slots);
    bool allocated = !arena.failed;
    for (int pairing = 0; allocated && pairing < PAIRINGS; pairing++) {
        salt = scramble(salt);
        const int32_t count = rank_by_likeness(piece, salt, ranked);
        for (int32_t i = 1; allocated && i < count; i++)
            if ((uint32_t)ranked[i - 1].key == (uint32_t)ranked[i].key)
                allocated = add_trade(piece, ranked[i - 1].item, ranked[i].item, surplus, trades);
    }
    return allocated;
}

void trades_free(Trades *trades) {
    VECTOR_FREE(trades->list);
    VECTOR_FREE(trades->entry);
}
