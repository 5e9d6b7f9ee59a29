/* Heuristic pricing around one seed: a column or a vertex.
 *
 * The seed gives a starting set. Tabu search then works on the set's weakest members and on the
 * outsiders that would gain most by joining. The other members stay, so a search costs the set's
 * edges and a bounded number of moves, however large the set is. */
#pragma once

#include "lp/tabu.h"
#include "model/pool.h"

/* What the searches of one pass read. */
typedef struct {
    const Graph *graph;
    const Pool *pool;
    const double *dual;
    const int32_t *column_of; /* for each vertex, one of its columns, or -1 */
} Prices;

typedef struct {
    int32_t lift;   /* to the set */
    uint32_t stamp; /* of the set that this is about, plus 1 for a member */
} Pull;

/* One thread's scratch. */
typedef struct {
    Neighbourhood near;
    Tabu tabu;
    Pull *tally;
    uint32_t stamp;
    int32_t *members, count; /* out: the best set found, ascending */
    Arena arena;
} SeedSearch;

/* False if out of memory. Always call seed_search_free(). */
bool seed_search_start(SeedSearch *search, int32_t n, const Cuts *cuts, int32_t most_cuts);
void seed_search_free(SeedSearch *search);

/* These leave `count` 0 if the best set found costs more than it gains. False if out of memory. */
bool search_from_column(SeedSearch *search, const Prices *prices, int32_t column, Random *random);
bool search_from_vertex(SeedSearch *search, const Prices *prices, int32_t root, Random *random);
