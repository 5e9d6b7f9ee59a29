/* Searches for a violated set, in whole numbers.
 *
 * If any set gains more than its duals and penalties, so does one whose every member u has w(u, S)
 * > dual(u). Only such sets are searched, by their first vertex. Sizes stay below 2^18 in total,
 * which keeps every sum within 64 bits. */
#include "verify/bound/duals.h"

#include "verify/bound/merging.h"

#include <string.h>

enum { MAX_TOTAL_SIZE = 1 << 18, MAX_CANDIDATES = 1 << 13 };

typedef struct {
    int32_t index; /* in the matrix */
    int64_t size;
    int64_t margin; /* UNIT * w(v, chosen) - dual(v) */
    int64_t reach;  /* positive lift to the candidates */
} Item;

typedef struct {
    int64_t worth, size; /* twice what it can add */
    int32_t item;
} Offer;

typedef struct {
    Checker *checker;
    const Graph *graph;
    const int64_t *dual;
    int64_t *common;
    int32_t *touched, *local, count;
    IntVector lift;
    VECTOR(Item) items;
    Offer *offers;
    const Penalties *penalties;
    bool *is_odd, *useful, failed, refuted;
} Search;

/* Chosen items, then candidates, from `base` on the stack. t is the total size still to join. */
typedef struct {
    size_t base;
    int32_t chosen, count;
    int64_t violation, least_t, most_t;
} State;

/* The most that an item can weigh to others of total size t among the candidates. */
static int64_t most_weight(const Item *item, int64_t t) {
    return UNIT * MIN(item->size * t, item->reach - item->size * t);
}

static void discard(Search *search, State *state, int32_t at) {
    Item *items = search->items.data + state->base;
    const int32_t *lift = search->lift.data + (size_t)items[at].index * search->count;
    items[at] = items[--state->count];
    for (int32_t i = 0; i < state->count; i++)
        items[i].reach -= MAX(lift[items[i].index], 0);
}

static bool is_better(Offer a, Offer b) {
    return a.size == b.size ? a.worth > b.worth : (Wide)a.worth * b.size > (Wide)b.worth * a.size;
}

/* The offer at which the best ones, by worth for size, fill t. There are enough to do so. */
static Offer marginal_offer(Offer *offers, int32_t count, int64_t t) {
    for (;;) {
        const Offer pivot = offers[count / 2];
        int32_t better = 0, worse = count;
        int64_t better_size = 0, equal_size = 0;
        for (int32_t i = 0; i < worse;) {
            const Offer offer = offers[i];
            if (is_better(offer, pivot)) {
                better_size += offer.size;
                offers[i++] = offers[better];
                offers[better++] = offer;
            } else if (is_better(pivot, offer)) {
                offers[i] = offers[--worse];
                offers[worse] = offer;
            } else {
                equal_size += offers[i++].size;
            }
        }
        if (better_size >= t) {
            count = better;
        } else if ((t -= better_size + equal_size) > 0) {
            offers += worse;
            count -= worse;
        } else {
            return pivot;
        }
    }
}

/* Whether candidates of total size t could make a violated set; marks those that could be in it.
 * For any rate, their worth is at most rate * t plus every surplus over that rate. */
static bool size_is_open(Search *search, const State *state, int64_t t) {
    const Item *items = search->items.data + state->base;
    for (int32_t i = 0; i < state->chosen; i++)
        if (items[i].margin + most_weight(&items[i], t) <= 0)
            return false;
    int32_t count = 0;
    int64_t total = 0;
    for (int32_t i = state->chosen; i < state->count; i++) {
        const int64_t weight = most_weight(&items[i], t - items[i].size);
        if (items[i].size <= t && items[i].margin + weight > 0) {
            search->offers[count++] = (Offer){2 * items[i].margin + weight, items[i].size, i};
            total += items[i].size;
        }
    }
    if (total < t)
        return false;
    const Offer marginal = marginal_offer(search->offers, count, t);
    const int64_t rate = marginal.worth / marginal.size;
    int64_t bound = 2 * state->violation + rate * t;
    for (int32_t i = 0; i < count; i++)
        bound += MAX(search->offers[i].worth - rate * search->offers[i].size, 0);
    for (int32_t i = 0; bound > 0 && i < count; i++)
        search->useful[search->offers[i].item] |=
            bound + search->offers[i].worth - rate * search->offers[i].size > 0;
    return bound > 0;
}

/* Narrows the sizes and discards useless candidates; false if nothing is left. */
static bool narrow(Search *search, State *state) {
    for (int32_t before = -1; before != state->count;) {
        const Item *items = search->items.data + state->base;
        before = state->count;
        memset(search->useful, 0, (size_t)state->count);
        const int64_t first = state->least_t,
                      last =
                          MIN(state->most_t, (items->margin / UNIT + items->reach) / items->size);
        state->most_t = 0;
        for (int64_t t = first; t <= last; t++)
            if (size_is_open(search, state, t)) {
                if (!state->most_t)
                    state->least_t = t;
                state->most_t = t;
            }
        if (state->most_t == 0)
            return false;
        for (int32_t i = state->count - 1; i >= state->chosen; i--)
            if (!search->useful[i])
                discard(search, state, i);
    }
    return true;
}

static void explore(Search *search, State state) {
    search->refuted |=
        state.violation > 0 || (state.count > 32 && should_stop(search->checker->context));
    while (!search->failed && !search->refuted && narrow(search, &state)) {
        if ((search->failed = !VECTOR_RESERVE(search->items, state.base + 2 * (size_t)state.count)))
            return;
        Item *items = search->items.data + state.base;
        int32_t best = state.chosen;
        for (int32_t i = state.chosen; i < state.count; i++)
            if (4 * items[i].margin + UNIT * items[i].reach >
                4 * items[best].margin + UNIT * items[best].reach)
                best = i;
        const Item taken = items[best];
        discard(search, &state, best);
        Item *next = items + state.count;
        const int32_t *lift = search->lift.data + (size_t)taken.index * search->count;
        next[0] = taken;
        for (int32_t i = 0; i < state.count; i++) {
            next[i + 1] = items[i];
            next[i + 1].margin += UNIT * (lift[items[i].index] - taken.size * items[i].size);
        }
        const int64_t penalty =
            join_or_leave(search->penalties, search->touched[taken.index], search->is_odd);
        explore(search, (State){state.base + (size_t)state.count, state.chosen + 1, state.count + 1,
                                state.violation + taken.margin - penalty,
                                MAX(state.least_t - taken.size, 1), state.most_t - taken.size});
        (void)join_or_leave(search->penalties, search->touched[taken.index], search->is_odd);
    }
}

static int32_t touch(Search *search, int32_t count, int32_t v, int64_t size) {
    if (search->common[v] == 0)
        search->touched[count++] = v;
    search->common[v] = MAX(search->common[v], 1) + size;
    return count;
}

/* Leaves the root and its possible companions in `touched`. Per unit of size, a third vertex adds
 * to w(root, S) + w(v, S) only if it is a common neighbour, and then at most twice its size. */
static void find_companions(Search *search, int32_t root) {
    const Graph *graph = search->graph;
    int32_t count = touch(search, 0, root, 0), hub = root;
    FOR_ARCS (arc, graph, root) {
        if (arc->to > root && graph->size[arc->to] == 1 &&
            (hub == root || degree(graph, arc->to) > degree(graph, hub)))
            hub = arc->to;
    }
    /* One common neighbour of size 1 is never enough, so the largest such need not be scanned. */
    FOR_ARCS (arc, graph, root) {
        if (arc->to < root)
            continue;
        count = touch(search, count, arc->to, 0);
        for (int64_t i = graph->start[arc->to + 1] - 1;
             arc->to != hub && i >= graph->start[arc->to] && graph->arcs[i].to > root; i--)
            count = touch(search, count, graph->arcs[i].to, graph->size[arc->to]);
    }
    search->count = 1;
    search->common[root] = 0;
    for (int32_t i = 1; i < count; i++) {
        const int32_t v = search->touched[i];
        const Wide a = graph->size[root], b = graph->size[v],
                   needed = search->dual[root] * b + search->dual[v] * a;
        const Wide most = UNIT * (2 * a * b * (search->common[v] - 1) +
                                  (pair_lift(graph, root, v) - a * b) * (a + b));
        search->common[v] = 0;
        if (most > needed ||
            (hub != root && most + 2 * a * b * UNIT > needed && find_arc(graph, v, hub)))
            search->touched[search->count++] = v;
    }
}

static void load_items(Search *search, int64_t total_size) {
    const Graph *graph = search->graph;
    const size_t count = (size_t)search->count;
    int32_t *lift = memset(search->lift.data, 0, count * count * sizeof *lift);
    for (size_t i = 0; i < count; i++)
        search->local[search->touched[i]] = (int32_t)i + 1;
    for (size_t i = 0; i < count; i++) {
        const int32_t u = search->touched[i];
        for (int64_t arc = graph->start[u + 1] - 1;
             arc >= graph->start[u] && graph->arcs[arc].to > u; arc--) {
            const size_t j = (size_t)search->local[graph->arcs[arc].to];
            if (j)
                lift[i * count + j - 1] = lift[(j - 1) * count + i] = graph->arcs[arc].lift;
        }
    }
    /* No allowed set has such a pair, so it may weigh anything. */
    for (size_t at = 0; graph->sources && at < count * count; at++)
        if (share_source(graph, search->touched[at / count], search->touched[at % count]))
            lift[at] = MIN(lift[at], -max_penalty(graph));
    for (size_t i = 0; i < count; i++) {
        const int32_t u = search->touched[i];
        const int64_t size = graph->size[u],
                      to_root = i ? lift[i] - size * graph->size[search->touched[0]] : 0;
        Item *item = &search->items.data[i];
        *item = (Item){(int32_t)i, size,
                       UNIT * to_root - MIN(search->dual[u], UNIT * size * total_size)};
        for (size_t j = 1; j < count; j++)
            item->reach += MAX(lift[i * count + j], 0);
        search->local[u] = 0;
    }
}

static void check_root(Search *search, int32_t root) {
    const Graph *graph = search->graph;
    int64_t later_weight = 0, total_size = 0;
    FOR_ARCS (arc, graph, root) {
        later_weight += arc->to > root ? MAX(arc_weight(graph, root, arc), 0) : 0;
    }
    if (UNIT * later_weight <= search->dual[root])
        return;
    find_companions(search, root);
    for (int32_t i = 0; i < search->count; i++)
        total_size += graph->size[search->touched[i]];
    if (total_size >= MAX_TOTAL_SIZE || search->count > MAX_CANDIDATES) {
        search->refuted =
            !reject(search->checker, "the sets of node %d are too large to search", root);
        return;
    }
    if ((search->failed = !VECTOR_RESERVE(search->lift, (size_t)search->count * search->count) ||
                          !VECTOR_RESERVE(search->items, search->count)))
        return;
    load_items(search, total_size);
    (void)join_or_leave(search->penalties, root, search->is_odd);
    explore(search, (State){0, 1, search->count, search->items.data->margin, 1,
                            MIN(total_size, size_left(graph, root))});
    (void)join_or_leave(search->penalties, root, search->is_odd);
    if (search->refuted)
        reject(search->checker,
               should_stop(search->checker->context)
                   ? "the check was stopped at node %d"
                   : "a set whose first node is %d gains more than its duals",
               root);
}

Status check_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                   const Penalties *penalties, int32_t core) {
    const int32_t n = graph->n;
    atomic_bool refuted = false;
    bool failed = false;
#pragma omp parallel num_threads(thread_count(checker->context)) if (core > 30)                    \
    reduction(||                                                                                   \
              : failed)
    {
        Arena arena = {0};
        Search search = {checker,
                         graph,
                         dual,
                         ARENA_NEW(&arena, int64_t, n),
                         ARENA_NEW(&arena, int32_t, n),
                         ARENA_NEW(&arena, int32_t, n),
                         .offers = ARENA_NEW(&arena, Offer, MIN(n, MAX_CANDIDATES)),
                         .penalties = penalties,
                         .is_odd = ARENA_NEW(&arena, bool, penalties->numbers.size),
                         .useful = ARENA_NEW(&arena, bool, n)};
        search.failed = arena.failed;
#pragma omp for schedule(dynamic, 1 + core / 4096)
        for (int32_t root = 0; root < core; root++) {
            search.refuted |= root % 64 == 0 && is_over(checker);
            if (!search.failed && !refuted && !search.refuted)
                check_root(&search, root);
            if (search.refuted)
                refuted = true;
        }
        failed = search.failed;
        VECTOR_FREE(search.lift);
        VECTOR_FREE(search.items);
        arena_free(&arena);
    }
    return check_memory(checker->context, !failed);
}
