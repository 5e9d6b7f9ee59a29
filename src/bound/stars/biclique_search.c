#include "bound/stars/biclique_search.h"

#include "base/partition.h"
#include "base/random.h"
#include "bound/stars/bicliques.h"

#include <math.h>

enum {
    SWEEPS = 5,
    LEAST_PAIRS = 2000, /* of a centre and a leaf; stars do better on fewer */
    BICLIQUE_STREAM = 11 << 26
};
static const double LEAST_ROOM = 0.02; /* of a leaf, in repulsions */
static const double THRIFT = 0.15;     /* see best_role() */
static const double LEAF_PRICE = 0.1;  /* at most, in what a centre covers */

typedef enum { OUTSIDE, LEAF, CENTRE } Role;

/* Counts and sums are over the vertices that the nodes stand for. */
typedef struct {
    StarLp *lp;
    double least_share;
    double strength, centres, leaves;
    uint8_t *role;
    float *to_centres, *to_leaves; /* of each node: the sum of its y to those */
    int32_t *met, met_count;
    bool *is_met, *is_covered;
    double between, among_leaves, among_centres; /* sums of y */
} Search;

static void set_role(Search *search, int32_t u, Role role) {
    StarLp *lp = search->lp;
    const Role old = search->role[u];
    if (role == old)
        return;
    const float size = (float)lp->graph.size[u],
                centres = size * (float)((role == CENTRE) - (old == CENTRE)),
                leaves = size * (float)((role == LEAF) - (old == LEAF));
    search->role[u] = (uint8_t)role;
    search->centres += centres;
    search->leaves += leaves;
    search->between += centres * search->to_leaves[u] + leaves * search->to_centres[u];
    search->among_leaves += leaves * (search->to_leaves[u] + (size - 1) / 2);
    search->among_centres += centres * (search->to_centres[u] + (size - 1) / 2);
    const PairRow row = lp->pairs.rows[u];
    for (const Link *link = row.links; link < row.links + row.count; link++) {
        const float y = clip(lp->pairs.target[link->pair]);
        if (y == 0)
            continue;
        search->to_centres[link->to] += centres * y;
        search->to_leaves[link->to] += leaves * y;
        search->met[search->met_count] = link->to;
        search->met_count += !search->is_met[link->to];
        search->is_met[link->to] = true;
    }
    lp->work += 10 + 3 * row.count;
}

/* Past a strength of 1, the pairs of two centres come to have a positive weight, and so y = 1. */
static double cost_of_centres(const Search *search, double y, double pairs, double count) {
    return y + (search->strength - 1) * pairs + count * (search->strength + 1) / 2;
}

/* Per unit of weight that comes off a pair of a centre and a leaf. */
static double violation(const Search *search) {
    return search->between - search->among_leaves / search->strength -
           cost_of_centres(search, search->among_centres,
                           search->centres * (search->centres - 1) / 2, search->centres);
}

static bool has_room(const Search *search, int32_t u) {
    return room_for_load(search->lp, u) >= LEAST_ROOM * (double)search->lp->graph.repulsion;
}

/* A member must do a share of what the others do, since it uses up as much repulsion. */
static Role best_role(const Search *search, int32_t u) {
    const double size = search->lp->graph.size[u], within = (size - 1) / 2,
                 other_centres = search->centres - (search->role[u] == CENTRE) * size,
                 as_leaf = search->to_centres[u] -
                           (search->to_leaves[u] + within) / search->strength -
                           THRIFT * search->between / MAX(search->leaves, 1),
                 as_centre = search->to_leaves[u] -
                             cost_of_centres(search, search->to_centres[u] + within,
                                             other_centres + within, 1) -
                             THRIFT * search->between / search->centres;
    if (other_centres == 0 || as_centre > MAX(as_leaf, 0))
        return CENTRE;
    return as_leaf > 0 && has_room(search, u) ? LEAF : OUTSIDE;
}

static void improve(Search *search) {
    bool has_changed = true;
    for (int sweep = 0; sweep < SWEEPS && has_changed; sweep++) {
        has_changed = false;
        for (int32_t i = 0; i < search->met_count; i++) {
            const Role role = best_role(search, search->met[i]);
            has_changed |= role != search->role[search->met[i]];
            set_role(search, search->met[i], role);
        }
        search->lp->work += 8 * (int64_t)search->met_count;
    }
}

/* Lists the members. Returns how many, or 0 if most centres are those of another new biclique. */
static int32_t list_members(const Search *search, int32_t *members) {
    int32_t count = 0, fresh = 0;
    for (int32_t i = 0; i < search->met_count; i++) {
        const int32_t u = search->met[i];
        members[count] = 2 * u + (search->role[u] == CENTRE);
        count += search->role[u] != OUTSIDE;
        fresh += search->role[u] != CENTRE ? 0 : search->is_covered[u] ? -1 : 1;
        search->is_covered[u] |= search->role[u] == CENTRE;
    }
    return fresh > 0 ? count : 0;
}

static void clear(Search *search) {
    while (search->met_count) {
        const int32_t u = search->met[--search->met_count];
        search->role[u] = OUTSIDE;
        search->is_met[u] = false;
        search->to_centres[u] = search->to_leaves[u] = 0;
    }
    search->between = search->among_leaves = search->among_centres = search->centres =
        search->leaves = 0;
}

static bool search_from(Search *search, int32_t seed, int32_t *members, Random *random) {
    search->strength = 1;
    search->is_met[search->met[search->met_count++] = seed] = true;
    set_role(search, seed, CENTRE);
    for (int32_t i = 1, neighbours = search->met_count; i < neighbours; i++)
        set_role(search, search->met[i], has_room(search, search->met[i]) ? LEAF : OUTSIDE);
    /* The other centres come first, or one alone would not keep the leaves. */
    for (int32_t i = 1; i < search->met_count; i++)
        if (best_role(search, search->met[i]) == CENTRE)
            set_role(search, search->met[i], CENTRE);
    /* The strength that balances what the two kinds of inner pair cost, if each leaf's repulsion
     * has a price. */
    const double price = LEAF_PRICE * random_unit(random) * search->between / search->centres,
                 balance = sqrt(2 * MAX(search->among_leaves + price, 0)) / search->centres;
    search->strength = floor(MIN(1 + balance * (0.5 + random_unit(random)), MAX_STRENGTH));
    improve(search);
    const bool is_wanted = search->leaves * search->centres > LEAST_PAIRS &&
                           violation(search) > search->least_share * search->between;
    const int32_t count = is_wanted ? list_members(search, members) : 0;
    clear(search);
    return !count ||
           bicliques_add(&search->lp->bicliques, members, count, (int32_t)search->strength, 0);
}

bool find_bicliques(Context *context, StarLp *lp, int64_t work, double least_share) {
    const int32_t n = lp->graph.n;
    Arena arena = {0};
    Search search = {.lp = lp,
                     .least_share = least_share,
                     .role = ARENA_NEW(&arena, uint8_t, n),
                     .to_centres = ARENA_NEW(&arena, float, n),
                     .to_leaves = ARENA_NEW(&arena, float, n),
                     .met = ARENA_NEW(&arena, int32_t, n + 1),
                     .is_met = ARENA_NEW(&arena, bool, n),
                     .is_covered = ARENA_NEW(&arena, bool, n)};
    int32_t *members = ARENA_NEW(&arena, int32_t, n + 1), count = 0;
    Ranked *seeds = ARENA_NEW(&arena, Ranked, n);
    Random random = random_stream((uint64_t)context->options.seed, BICLIQUE_STREAM + lp->round,
                                  (uint32_t)lp->work);
    bool allocated = !arena.failed;
    for (int32_t u = 0; allocated && u < n; u++) {
        const PairRow row = lp->pairs.rows[u];
        double mass = 0;
        for (int32_t i = 0; (int64_t)row.count * lp->graph.size[u] > MAX_LEAVES && i < row.count;
             i++)
            mass += clip(lp->pairs.target[row.links[i].pair]);
        seeds[count] = (Ranked){-mass * lp->graph.size[u] * random_unit(&random), u};
        count += mass > 1;
    }
    sort_ranked(seeds, (size_t)count);
    const int64_t end = lp->work + work;
    for (int32_t i = 0; allocated && i < count && lp->work < end &&
                        lp->bicliques.strength.size < MAX_BICLIQUES && !should_stop(context);
         i++)
        allocated = search.is_covered[seeds[i].item] ||
                    search_from(&search, seeds[i].item, members, &random);
    arena_free(&arena);
    return allocated;
}
