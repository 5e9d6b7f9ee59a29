#include "bound/paths.h"

enum { MAX_SCANNED = 6000, BUCKETS = 2 * FULL_LENGTH };

/* One end's search. */
typedef struct {
    int32_t first[BUCKETS]; /* of those waiting at each distance; 0 ends a list */
    int32_t distance;
    int64_t scanned;
} Side;

typedef struct {
    PathFinder *finder;
    Side sides[2];
    int32_t waiting, best, meeting;
} Search;

void path_finder_allocate(PathFinder *finder, Arena *arena, const Network *network,
                          int64_t max_scanned) {
    *finder = (PathFinder){network, ARENA_NEW(arena, Reached, network->n),
                           ARENA_NEW(arena, struct Waiting, 2 * MAX_SCANNED + 3),
                           MIN(max_scanned, MAX_SCANNED)};
}

static inline void reach(Search *search, int side, int32_t v, int32_t distance, Hop back) {
    Reached *reached = &search->finder->reached[v];
    if (reached->distance[side] && reached->distance[side] <= distance + 1)
        return;
    reached->distance[side] = (int16_t)(distance + 1);
    reached->back[side] = back;
    search->finder->waiting[++search->waiting] =
        (struct Waiting){v, search->sides[side].first[distance]};
    search->sides[side].first[distance] = search->waiting;
    if (reached->distance[!side] && distance + reached->distance[!side] - 1 < search->best) {
        search->best = distance + reached->distance[!side] - 1;
        search->meeting = v;
    }
}

/* The next vertex of a side, which is still waiting; -1 if none is near enough to matter. */
static int32_t peek(Search *search, int side) {
    Side *own = &search->sides[side];
    while (own->distance < search->best && !own->first[own->distance])
        own->distance++;
    return own->distance < search->best ? search->finder->waiting[own->first[own->distance]].vertex
                                        : -1;
}

static void scan(Search *search, int side, int32_t u, uint32_t salt) {
    const Network *network = search->finder->network;
    Side *own = &search->sides[side];
    own->first[own->distance] = search->finder->waiting[own->first[own->distance]].next;
    if (search->finder->reached[u].distance[side] != own->distance + 1)
        return;
    const Hop *hops = network->hops + network->start[u];
    const int64_t degree = network->start[u + 1] - network->start[u],
                  count = MIN(degree, MAX_SCANNED - own->scanned);
    own->scanned += MIN(count + 4, MAX_SCANNED - own->scanned);
    for (int64_t i = 0, at = degree ? salt % degree : 0; i < count;
         i++, at = at + 1 < degree ? at + 1 : 0) {
        const int32_t distance = own->distance + network->length[hops[at].edge];
        if (distance < search->best)
            reach(search, side, hops[at].to, distance, (Hop){u, hops[at].edge});
    }
}

static int write_path(const Search *search, int32_t path[MAX_PATH]) {
    const Reached *reached = search->finder->reached;
    int count = 0;
    for (int side = 0; side < 2; side++) {
        for (Hop hop = reached[search->meeting].back[side]; hop.to >= 0;
             hop = reached[hop.to].back[side]) {
            if (count == MAX_PATH)
                return 0;
            path[count++] = hop.edge;
        }
        for (int i = 0; side == 0 && i < count / 2; i++) {
            const int32_t moved = path[i];
            path[i] = path[count - 1 - i];
            path[count - 1 - i] = moved;
        }
    }
    return count;
}

int find_short_path(PathFinder *finder, int32_t from, int32_t to, int32_t limit, uint32_t salt,
                    int32_t path[MAX_PATH]) {
    const int64_t *start = finder->network->start;
    Search search = {.finder = finder, .best = MIN(limit, BUCKETS), .meeting = -1};
    reach(&search, 0, from, 0, (Hop){-1});
    reach(&search, 1, to, 0, (Hop){-1});
    for (int32_t a = 0, b = 0; (a = peek(&search, 0)) >= 0 && (b = peek(&search, 1)) >= 0;) {
        const Side *sides = search.sides;
        /* A path that is near the shortest will do. */
        const int32_t slack = search.meeting < 0 ? 0 : FULL_LENGTH / 4;
        const int side =
            sides[1].scanned + start[b + 1] - start[b] < sides[0].scanned + start[a + 1] - start[a];
        if (sides[0].distance + sides[1].distance + slack >= search.best ||
            sides[side].scanned >= finder->max_scanned)
            break;
        scan(&search, side, side ? b : a, salt);
    }
    const int count = search.meeting < 0 ? 0 : write_path(&search, path);
    for (int32_t i = 1; i <= search.waiting; i++)
        finder->reached[finder->waiting[i].vertex] = (Reached){0};
    finder->work += 100 + 2 * (search.sides[0].scanned + search.sides[1].scanned);
    return count;
}
