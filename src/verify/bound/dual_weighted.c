/* Searches a weighted graph for a violated set, in whole numbers.
 *
 * If any set gains more than its duals and penalties, so does one that positive pairs connect, and
 * whose every member u has w(u, S) > dual(u). */
#include "verify/bound/duals.h"

#include "verify/bound/merging.h"

enum { MAX_REACHED = 2048 };
typedef enum { OPEN, CHOSEN, BARRED } Role;

typedef struct {
    Checker *checker;
    int32_t count, *vertex, *local;
    VECTOR(Wide) weight; /* count by count, times UNIT */
    Wide *margin;        /* weight to the chosen, less the dual */
    Wide *reach;         /* positive weight to the open */
    uint8_t *role;
    int32_t *trail, trail_size; /* the barred, in order */
    const Penalties *penalties;
    bool *is_odd;
    const Graph *graph;
    int64_t room; /* the total size that may still be chosen */
} Search;

/* Takes an open vertex into a role, or with a sign of -1 undoes that. */
static void assign(Search *search, int32_t v, Role role, int sign) {
    const Wide *row = search->weight.data + (size_t)v * search->count;
    search->role[v] = (uint8_t)(sign > 0 ? role : OPEN);
    search->room -= role == CHOSEN ? sign * search->graph->size[search->vertex[v]] : 0;
    for (int32_t u = 0; u < search->count; u++) {
        search->reach[u] -= sign * MAX(row[u], 0);
        search->margin[u] += role == CHOSEN ? sign * row[u] : 0;
    }
}

static void bar(Search *search, int32_t v) {
    assign(search, search->trail[search->trail_size++] = v, BARRED, 1);
}

/* An open vertex to branch on, or -1 if no violated set holds the chosen. */
static int32_t choose(Search *search, Wide violation) {
    for (;;) {
        const int32_t barred = search->trail_size;
        int32_t best = -1;
        Wide bound = 2 * violation, most = 0;
        for (int32_t v = 0; v < search->count; v++) {
            const Wide hope = search->margin[v] + search->reach[v];
            if (search->role[v] == CHOSEN && hope <= 0)
                return -1;
            if (search->role[v] == OPEN &&
                (hope <= 0 || search->graph->size[search->vertex[v]] > search->room))
                bar(search, v);
            if (search->role[v] != OPEN)
                continue;
            bound += MAX(hope + search->margin[v], 0);
            if (hope > most)
                best = v;
            most = MAX(most, hope);
        }
        if (barred == search->trail_size)
            return bound > 0 ? best : -1;
    }
}

/* Whether a set with the chosen and v may be violated. */
static bool explore(Search *search, int32_t v, Wide violation) {
    violation +=
        search->margin[v] - join_or_leave(search->penalties, search->vertex[v], search->is_odd);
    bool found = violation > 0 || (search->count > 16 && should_stop(search->checker->context));
    assign(search, v, CHOSEN, 1);
    const int32_t barred = search->trail_size;
    for (int32_t next = 0; !found && search->room > 0 && (next = choose(search, violation)) >= 0;
         bar(search, next))
        found = explore(search, next, violation);
    while (search->trail_size > barred)
        assign(search, search->trail[--search->trail_size], BARRED, -1);
    assign(search, v, CHOSEN, -1);
    (void)join_or_leave(search->penalties, search->vertex[v], search->is_odd);
    return found;
}

/* A connected set of k vertices lies within k - 1 steps of the root. */
static void reach_from(Search *search, const Graph *graph, int32_t root) {
    search->count = 1;
    search->vertex[0] = root;
    for (int32_t done = 0, steps = 0; steps < size_left(graph, root) && done < search->count;
         steps++)
        for (const int32_t end = search->count; done < end; done++)
            FOR_ARCS (arc, graph, search->vertex[done]) {
                if (arc->to > root && search->local[arc->to] != root + 1 &&
                    arc_weight(graph, search->vertex[done], arc) > 0 &&
                    !share_source(graph, root, arc->to) &&
                    !share_source(graph, search->vertex[done], arc->to) &&
                    graph->size[arc->to] <= size_left(graph, root) &&
                    graph->size[arc->to] <= size_left(graph, search->vertex[done]))
                    search->local[search->vertex[search->count++] = arc->to] = root + 1;
            }
}

/* No allowed set has two vertices of one source, so their pair may weigh anything. */
static Wide weight_in_search(const Graph *graph, int32_t u, int32_t v) {
    const int64_t weight = u == v ? 0 : pair_weight(graph, u, v);
    return (Wide)UNIT * (share_source(graph, u, v) ? MIN(weight, -max_penalty(graph)) : weight);
}

static Status check_root(Search *search, const Graph *graph, const int64_t *dual, int32_t root) {
    Wide later = 0;
    FOR_ARCS (arc, graph, root) {
        later += arc->to > root ? MAX(arc_weight(graph, root, arc), 0) : 0;
    }
    if (later * UNIT <= dual[root])
        return CCLP_OK;
    reach_from(search, graph, root);
    const size_t count = (size_t)search->count;
    if (count > MAX_REACHED) {
        reject(search->checker, "the sets of node %d are too large to search", root);
        return CCLP_OK;
    }
    TRY(check_memory(search->checker->context, VECTOR_RESERVE(search->weight, count * count)));
    for (size_t i = 0; i < count; i++) {
        search->margin[i] = -dual[search->vertex[i]];
        search->reach[i] = 0;
        for (size_t j = 0; j < count; j++) {
            const Wide weight = weight_in_search(graph, search->vertex[i], search->vertex[j]);
            search->weight.data[i * count + j] = weight;
            search->reach[i] += MAX(weight, 0);
        }
    }
    search->room = size_left(graph, root) + graph->size[root];
    if (explore(search, 0, 0))
        reject(search->checker,
               should_stop(search->checker->context)
                   ? "the check was stopped at node %d"
                   : "a set whose first node is %d gains more than its duals",
               root);
    return CCLP_OK;
}

Status check_weighted_roots(Checker *checker, const Graph *graph, const int64_t *dual,
                            const Penalties *penalties, int32_t core) {
    const int32_t n = graph->n, most = MIN(n, MAX_REACHED);
    SCOPED(arena_free) Arena arena = {0};
    Search search = {checker,
                     0,
                     ARENA_NEW(&arena, int32_t, n),
                     ARENA_NEW(&arena, int32_t, n),
                     {0},
                     ARENA_NEW(&arena, Wide, most),
                     ARENA_NEW(&arena, Wide, most),
                     ARENA_NEW(&arena, uint8_t, most),
                     ARENA_NEW(&arena, int32_t, most),
                     .penalties = penalties,
                     .graph = graph,
                     .is_odd = ARENA_NEW(&arena, bool, penalties->numbers.size)};
    Status status = check_memory(checker->context, !arena.failed);
    for (int32_t root = 0; status == CCLP_OK && !is_over(checker) && root < core; root++)
        status = check_root(&search, graph, dual, root);
    VECTOR_FREE(search.weight);
    return status;
}
