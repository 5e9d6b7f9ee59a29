#include "lp/seeds.h"

#include "model/quotas.h"

#include <math.h>

enum {
    MOST_LOOSE = 384,
    OUTSIDERS = 24,  /* beyond as many as there are loose members */
    PATIENCE = 12,   /* moves without progress, and one more for every four loose members */
    USUAL_COLUMN = 8 /* a larger one joins another seed only now and then */
};
static const double NOISE = 0.5; /* in the outsiders' margins, in typical weights */
/* The chances of the starts that are more than the seed itself. */
static const double MERGED_COLUMNS = 0.25, ALL_NEIGHBOURS = 0.3, NEIGHBOURS_COLUMN = 0.3;

/* How a start is searched. */
typedef struct {
    int32_t loose; /* the most members that may leave */
    int32_t arcs;  /* of each member but the first, that outsiders are sought among */
    bool is_rooted;
} Scope;

/* A column is near its best already. Any other start is peeled down to a set that gains, which is
 * how large sets are found: growing one would have to pay many prices before it gained anything. */
static const Scope OF_COLUMN = {64, 256, false}, OF_TWO_COLUMNS = {MOST_LOOSE, 256, false},
                   OF_VERTEX = {MOST_LOOSE, 64, true}, OF_NEIGHBOURS = {MOST_LOOSE, 16, true};

bool seed_search_start(SeedSearch *search, int32_t n, const Cuts *cuts, int32_t most_cuts) {
    *search = (SeedSearch){0};
    neighbourhood_allocate(&search->near, &search->arena, n, cuts, most_cuts);
    tabu_allocate(&search->tabu, &search->arena, n);
    search->tally = ARENA_NEW(&search->arena, Pull, n);
    search->members = ARENA_NEW(&search->arena, int32_t, n);
    return !search->arena.failed;
}

void seed_search_free(SeedSearch *search) {
    VECTOR_FREE(search->near.lift);
    arena_free(&search->arena);
}

static void start_set(SeedSearch *search, int32_t n) {
    search->count = 0;
    search->stamp += 2;
    if (search->stamp > 0)
        return;
    for (int32_t v = 0; v < n; v++)
        search->tally[v].stamp = 0;
    search->stamp = 2;
}

static bool is_member(const SeedSearch *search, int32_t v) {
    return search->tally[v].stamp == search->stamp + 1;
}

static void add_member(SeedSearch *search, int32_t v) {
    if (is_member(search, v))
        return;
    search->tally[v] = (Pull){0, search->stamp + 1};
    search->members[search->count++] = v;
}

static void add_column(SeedSearch *search, const Prices *prices, int32_t column) {
    const SetList *sets = &prices->pool->sets;
    const Set *set = &sets->sets.data[column];
    for (int32_t i = 0; i < set->count; i++)
        add_member(search, set_members(sets, set)[i]);
}

/* The chance falls with the column's size, so that a pass stays linear in the graph. */
static bool add_column_of(SeedSearch *search, const Prices *prices, int32_t v, Random *random) {
    const int32_t column = prices->column_of[v];
    const bool is_added =
        column >= 0 &&
        random_below(random, prices->pool->sets.sets.data[column].count) < USUAL_COLUMN;
    if (is_added)
        add_column(search, prices, column);
    return is_added;
}

static int32_t random_neighbour(const Graph *graph, int32_t u, Random *random) {
    return degree(graph, u)
               ? graph->arcs[graph->start[u] + random_below(random, degree(graph, u))].to
               : u;
}

/* Sums each vertex's lift to the set. Lists the outsiders that have one, and returns their count.
 * In a degeneracy order, a vertex's last arcs lead deepest into the dense cores. So those stand for
 * all of a hub's, whose leaves are seeds themselves. */
static int32_t tally_lifts(SeedSearch *search, const Graph *graph, int32_t most_arcs) {
    int32_t *touched = search->near.touched, count = 0;
    const uint32_t stamp = search->stamp;
    for (int32_t i = 0; i < search->count; i++) {
        const int32_t u = search->members[i],
                      arcs = MIN(degree(graph, u), i > 0 ? most_arcs : INT32_MAX);
        const Arc *end = graph->arcs + graph->start[u + 1];
        for (const Arc *arc = end - arcs; arc < end; arc++) {
            Pull *tally = &search->tally[arc->to];
            const bool is_new = tally->stamp < stamp; /* this loop must not branch */
            touched[count] = arc->to;
            count += is_new;
            *tally = (Pull){arc->lift + (is_new ? 0 : tally->lift), MAX(tally->stamp, stamp)};
        }
        search->near.work += arcs;
    }
    return count;
}

/* What v gains in a set whose other vertices have this size, beyond its price. */
static double margin_of(const SeedSearch *search, const Prices *prices, int32_t v, int64_t others) {
    const Graph *graph = prices->graph;
    return (double)(search->tally[v].lift - graph->repulsion * graph->size[v] * others) -
           prices->dual[v];
}

/* Moves the `loose` weakest members to the front. */
static void loosen_weakest(SeedSearch *search, const Prices *prices, int64_t size, int32_t loose) {
    Ranked *ranked = search->near.ranked;
    for (int32_t i = 0; i < search->count; i++) {
        const int32_t v = search->members[i];
        ranked[i] = (Ranked){margin_of(search, prices, v, size - prices->graph->size[v]), v};
    }
    select_ranked(ranked, search->count, loose);
    for (int32_t i = 0; i < search->count; i++)
        search->members[i] = ranked[i].item;
}

/* Ranks the outsiders by their margins, with noise that breaks ties. Returns how many it keeps. */
static int32_t choose_outsiders(SeedSearch *search, const Prices *prices, int32_t touched,
                                int64_t size, int32_t wanted, Random *random) {
    Neighbourhood *near = &search->near;
    const double noise = NOISE * prices->graph->typical_weight * 0x1p-32;
    const uint32_t salt = random_word(random) | 1;
    double least = -INFINITY;
    int32_t count = 0;
    for (int32_t i = 0; i < touched; i++) {
        const int32_t v = near->touched[i];
        const double margin = margin_of(search, prices, v, size) + noise * ((uint32_t)v * salt);
        if (margin <= least || search->tally[v].lift <= 0)
            continue;
        near->ranked[count++] = (Ranked){-margin, v};
        if (count < 3 * wanted)
            continue;
        select_ranked(near->ranked, count, wanted);
        count = wanted;
        least = -near->ranked[wanted].key;
    }
    if (count > wanted)
        select_ranked(near->ranked, count, wanted);
    near->work += touched + 8 * (int64_t)count;
    return MIN(count, wanted);
}

/* Takes what each local vertex gains from the firm members off its price. */
static void count_firm_members(SeedSearch *search, const Graph *graph, int32_t loose, Load firm) {
    Neighbourhood *near = &search->near;
    for (int32_t i = 0; i < near->count; i++) {
        int64_t lift = search->tally[near->vertex[i]].lift;
        for (int32_t j = 0; j < loose; j++)
            lift -= lift_row(near, i)[j];
        near->dual[i] -=
            (double)(lift - graph->repulsion * graph->size[near->vertex[i]] * firm.size);
        if (graph->sources && (graph->sources[near->vertex[i]] & firm.sources))
            near->dual[i] = MAX_TOTAL_LIFT;
    }
    if (graph->max_size)
        near->room -= (int32_t)firm.size;
}

static Load load_of(const Graph *graph, const int32_t *members, int32_t count) {
    Load load = {0};
    for (int32_t i = 0; i < count; i++) {
        load.size += graph->size[members[i]];
        load.sources |= graph->sources ? graph->sources[members[i]] : 0;
    }
    return load;
}

/* Replaces the loose members by the tabu search's set. */
static void take_best_set(SeedSearch *search, int32_t loose) {
    const int32_t firm = search->count - loose;
    for (int32_t i = 0; i < firm; i++)
        search->members[i] = search->members[loose + i];
    for (int32_t i = 0; i < search->tabu.count; i++)
        search->members[firm + i] = search->near.vertex[search->tabu.members[i]];
    search->count = firm + search->tabu.count;
    sort_integers(search->members, (size_t)search->count);
}

static bool improve_set(SeedSearch *search, const Prices *prices, Scope scope, Random *random) {
    const Graph *graph = prices->graph;
    Neighbourhood *near = &search->near;
    const int32_t loose = MIN(search->count, scope.loose);
    const bool has_firm_members = loose < search->count; /* whose lifts must all be counted */
    const int32_t touched = tally_lifts(search, graph, has_firm_members ? INT32_MAX : scope.arcs);
    const int64_t size = load_of(graph, search->members, search->count).size;
    if (has_firm_members)
        loosen_weakest(search, prices, size, loose);
    const int32_t outsiders =
        choose_outsiders(search, prices, touched, size, OUTSIDERS + loose, random);
    neighbourhood_clear(near);
    for (int32_t i = 0; i < loose; i++)
        near->vertex[near->count++] = search->members[i];
    for (int32_t i = 0; i < outsiders; i++)
        near->vertex[near->count++] = near->ranked[i].item;
    if (!neighbourhood_fill(near, graph, prices->dual))
        return false;
    if (has_firm_members)
        count_firm_members(search, graph, loose,
                           load_of(graph, search->members + loose, search->count - loose));
    fill_identity(search->tabu.members, loose);
    search->tabu.count = loose;
    search->tabu.is_rooted = scope.is_rooted && !has_firm_members;
    const double violation =
        tabu_search(&search->tabu, near, random, MIN(PATIENCE + loose / 4, near->count));
    if (violation > 0 || has_firm_members)
        take_best_set(search, loose);
    else
        search->count = 0;
    return true;
}

bool search_from_column(SeedSearch *search, const Prices *prices, int32_t column, Random *random) {
    start_set(search, prices->graph->n);
    add_column(search, prices, column);
    const int32_t member = search->members[random_below(random, search->count)];
    const bool is_merged =
        random_unit(random) < MERGED_COLUMNS &&
        add_column_of(search, prices, random_neighbour(prices->graph, member, random), random);
    return improve_set(search, prices, is_merged ? OF_TWO_COLUMNS : OF_COLUMN, random);
}

static void add_last_neighbours(SeedSearch *search, const Graph *graph, int32_t root,
                                int32_t most) {
    const Arc *end = graph->arcs + graph->start[root + 1];
    for (const Arc *arc = end - MIN(degree(graph, root), most); arc < end; arc++)
        if (arc_weight(graph, root, arc) > 0)
            add_member(search, arc->to);
}

bool search_from_vertex(SeedSearch *search, const Prices *prices, int32_t root, Random *random) {
    const Graph *graph = prices->graph;
    start_set(search, graph->n);
    add_member(search, root);
    const int32_t neighbour = random_neighbour(graph, root, random);
    const double kind = random_unit(random);
    if (kind < ALL_NEIGHBOURS) {
        const int32_t most = MIN(2 * degree(graph, root), MOST_LOOSE - 1);
        add_last_neighbours(search, graph, root, 1 + random_below(random, most));
        return improve_set(search, prices, OF_NEIGHBOURS, random);
    }
    const bool has_joined = kind < ALL_NEIGHBOURS + NEIGHBOURS_COLUMN &&
                            add_column_of(search, prices, neighbour, random);
    if (!has_joined && random_word(random) % 2)
        add_member(search, neighbour);
    return improve_set(search, prices, OF_VERTEX, random);
}
