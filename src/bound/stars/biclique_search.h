/* Finds violated bicliques by local search, as for a large cut in the pairs with y > 0. A search
 * starts from one centre. Each vertex in turn then becomes a centre, a leaf or neither, whichever
 * adds most to the violation. A change costs the length of the vertex's row. */
#pragma once

#include "bound/stars/state.h"

/* Adds them with the multiplier 0, for about `work`. Each is violated by at least that share of its
 * y between centres and leaves. The next refresh holds the pairs of their centres. False if out of
 * memory. */
bool find_bicliques(Context *context, StarLp *lp, int64_t work, double least_share);
