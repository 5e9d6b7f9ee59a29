/* Writes a star with the numbers of its pairs. */
#pragma once

#include "bound/stars/state.h"

/* Appends a star of ascending `leaves`, and returns it; NULL if out of memory. `mark` is scratch
 * for every vertex, all false before and after. Adds to `*work`. */
Star *append_star(StarBlock *block, const StarLp *lp, int32_t centre, const int32_t *leaves,
                  int32_t count, bool *mark, int64_t *work);

/* How a new table of pairs differs from the last. Few pairs come or go, so renumbering a star's
 * pairs is far quicker than looking each of them up. */
typedef struct {
    int32_t *new_number; /* of each old pair, or NO_PAIR */
    Link *added;         /* from u to later vertices: those from start[u] to start[u + 1] */
    int32_t *start;
} TableChange;

/* `rows` are those of the new table. False if out of memory. */
bool find_table_change(TableChange *change, Arena *arena, const NewRow *rows, int32_t n,
                       int32_t old_count);
/* As append_star(), for a star that lists the pairs of the last table, or none. */
Star *append_renumbered(StarBlock *block, const StarLp *lp, const TableChange *change,
                        int32_t centre, const Star *old, bool *mark, int64_t *work);
