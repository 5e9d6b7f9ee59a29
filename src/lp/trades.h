/* Pairs of columns that nearly coincide.
 *
 * A step on one large set is divided by its size, so weight passes slowly between two that are
 * alike. A trade moves it directly, by a step that is divided only by the size of their difference,
 * and costs no more than that. Alike sets are found by MinHash (Broder, 1997). */
#pragma once

#include "lp/pieces.h"

/* The slots of `taker` alone are entry[first .. middle), and those of `giver` go on to `end`. */
typedef struct {
    int32_t taker, giver;
    int64_t first, middle, end;
    double reach; /* for the master to set */
} Trade;

typedef struct {
    VECTOR(Trade) list;
    IntVector entry;
} Trades;

/* Each `salt` gives other pairs. False if out of memory. */
bool find_trades(const PoolPiece *piece, uint64_t salt, Trades *trades);
void trades_free(Trades *trades);
