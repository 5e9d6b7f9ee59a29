/* Writes a star with the numbers of its pairs. */
#pragma once

#include "bound/stars/state.h"

/* Appends a star of ascending `leaves`, and returns it; NULL if out of memory. `mark` is scratch
 * for every vertex, all false before and after. Adds to `*work`. */
Star *append_star(StarBlock *block, const StarLp *lp, int32_t centre, const int32_t *leaves,
                  int32_t count, bool *mark, int64_t *work);
