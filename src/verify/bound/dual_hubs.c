/* docs/certificates.md derives the bound. All amounts are in multiples of 1 / UNIT. */
#include "verify/bound/duals.h"

#include "verify/bound/merging.h"

enum { STEPS = 1 << 10 }; /* in a level of 1, and in a whole edge */
/* Keeps every sum and product below far inside 128 bits. */
static const double MAX_PRODUCT = 0x1p120;

typedef struct {
    const int64_t *nodes;
    int64_t count;
} List;

typedef struct {
    Checker *checker;
    const Graph *graph;
    const int64_t *dual, *next, *end;
    int32_t *group_of, group; /* counted from 1, and 0 for a node that is in none so far */

    /* Of the group at hand. */
    int64_t size;
    int32_t *place, *near_to; /* of a node in the list of near ones, and that list's group */
    int32_t *met, *met_by, met_count;
    Wide *pull, *edges; /* of each node that is met: from the group, and from the near nodes */
} Hubs;

static bool take_number(Hubs *hubs, int64_t most, int64_t *number) {
    if (hubs->next == hubs->end || *hubs->next > most)
        return reject(hubs->checker,
                      "a group of hubs is cut short, or has a number that is too large");
    *number = *hubs->next++;
    return true;
}

/* Gives each node of a list the mark of this group. */
static bool take_list(Hubs *hubs, int32_t *mark, List *list) {
    if (!take_number(hubs, hubs->graph->n, &list->count))
        return false;
    list->nodes = hubs->next;
    for (int64_t i = 0, u = 0; i < list->count; i++) {
        if (!take_number(hubs, hubs->graph->n - 1, &u))
            return false;
        if (hubs->group_of[u] || mark[u] == hubs->group || hubs->graph->size[u] <= 0)
            return reject(hubs->checker, "a group of hubs repeats a node or has an empty one");
        mark[u] = hubs->group;
        hubs->place[u] = (int32_t)i;
    }
    return true;
}

static void meet(Hubs *hubs, int32_t v) {
    if (hubs->met_by[v] == hubs->group)
        return;
    hubs->met_by[v] = hubs->group;
    hubs->met[hubs->met_count++] = v;
    hubs->pull[v] = hubs->edges[v] = 0;
}

static Wide divide_up(Wide amount, int64_t divisor) {
    return (amount + divisor - 1) / divisor;
}

/* Each later node gets the lift that it would have if every hub were like its best one. */
static void add_pulls(Hubs *hubs, List members) {
    for (int64_t i = 0; i < members.count; i++)
        FOR_ARCS (arc, hubs->graph, members.nodes[i]) {
            if (hubs->group_of[arc->to] || arc->lift <= 0)
                continue;
            meet(hubs, arc->to);
            const Wide pull =
                divide_up((Wide)arc->lift * hubs->size * UNIT, hubs->graph->size[members.nodes[i]]);
            hubs->pull[arc->to] = MAX(hubs->pull[arc->to], pull);
        }
}

/* Two near nodes share their lift. Any other node gets its whole weight to the near ones. */
static bool add_edges(Hubs *hubs, List near) {
    for (int64_t i = 0; i < near.count; i++) {
        const int32_t u = (int32_t)near.nodes[i];
        meet(hubs, u);
        FOR_ARCS (arc, hubs->graph, u) {
            const bool is_near = hubs->near_to[arc->to] == hubs->group;
            int64_t share = 0;
            if (hubs->group_of[arc->to] || arc->lift <= 0 || (is_near && hubs->place[arc->to] < i))
                continue;
            if (is_near && !take_number(hubs, STEPS, &share))
                return false;
            meet(hubs, arc->to);
            hubs->edges[u] += (Wide)arc->lift * share * (UNIT / STEPS);
            hubs->edges[arc->to] += is_near ? (Wide)arc->lift * (STEPS - share) * (UNIT / STEPS)
                                            : (Wide)MAX(arc_weight(hubs->graph, u, arc), 0) * UNIT;
        }
    }
    return true;
}

/* The most that the whole group gains with any set of later nodes, less that set's duals. */
static Wide most_gain(const Hubs *hubs, int64_t level) {
    const Wide repulsion = hubs->graph->repulsion;
    Wide most = repulsion * level * level * (UNIT / 2 / STEPS / STEPS);
    for (int32_t i = 0; i < hubs->met_count; i++) {
        const int32_t v = hubs->met[i];
        const Wide size = hubs->graph->size[v];
        Wide worth = hubs->pull[v] + hubs->edges[v] - repulsion * size * hubs->size * UNIT;
        if (hubs->near_to[v] == hubs->group)
            worth += repulsion * size * (size * (UNIT / 2) - (Wide)level * (UNIT / STEPS)) -
                     hubs->dual[v];
        most += MAX(worth, 0);
    }
    return most;
}

static bool check_member(const Hubs *hubs, int32_t hub, Wide most) {
    Wide charge = divide_up(most * hubs->graph->size[hub], hubs->size);
    FOR_ARCS (arc, hubs->graph, hub) {
        if (hubs->group_of[arc->to] == hubs->group)
            charge += (Wide)MAX(arc_weight(hubs->graph, hub, arc), 0) * (UNIT / 2);
    }
    return charge <= hubs->dual[hub] ||
           reject(hubs->checker, "the dual of hub %d does not cover its group's gain", hub);
}

static bool check_group(Hubs *hubs) {
    List members = {0}, near = {0};
    int64_t level = 0;
    hubs->group++;
    hubs->size = hubs->met_count = 0;
    if (!take_list(hubs, hubs->group_of, &members) || !take_list(hubs, hubs->near_to, &near) ||
        !take_number(hubs, INT32_MAX, &level))
        return false;
    if (members.count == 0)
        return reject(hubs->checker, "a group of hubs is empty");
    for (int64_t i = 0; i < members.count; i++)
        hubs->size += hubs->graph->size[members.nodes[i]];
    add_pulls(hubs, members);
    if (!add_edges(hubs, near))
        return false;
    const Wide most = most_gain(hubs, level);
    for (int64_t i = 0; i < members.count; i++)
        if (!check_member(hubs, (int32_t)members.nodes[i], most))
            return false;
    return true;
}

static bool sums_fit(const Graph *graph) {
    double size = 0;
    for (int32_t u = 0; u < graph->n; u++)
        size += graph->size[u];
    const double span = size + (double)INT32_MAX / STEPS;
    return ((double)graph->repulsion * span + 2.0 * INT32_MAX) * span * size * UNIT < MAX_PRODUCT;
}

static bool leave_out_hubs(const Graph *graph, const int32_t *group_of, Graph *rest) {
    if (!allocate_rows(rest, graph->n, arc_count(graph), graph))
        return false;
    rest->repulsion = graph->repulsion;
    rest->is_weighted = graph->is_weighted;
    for (int32_t u = 0; u < graph->n; u++) {
        add_member(rest, u, graph, u);
        rest->start[u + 1] = rest->start[u];
        FOR_ARCS (arc, graph, u) {
            if (!group_of[u] && !group_of[arc->to])
                rest->arcs[rest->start[u + 1]++] = *arc;
        }
    }
    return true;
}

Status check_hubs(Checker *checker, const Graph *graph, const int64_t *dual, const Numbers *numbers,
                  Graph *rest) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Hubs hubs = {.checker = checker,
                 .graph = graph,
                 .dual = dual,
                 .next = numbers->data,
                 .end = numbers->data + numbers->size,
                 .group_of = ARENA_NEW(&arena, int32_t, n),
                 .place = ARENA_NEW(&arena, int32_t, n),
                 .near_to = ARENA_NEW(&arena, int32_t, n),
                 .met = ARENA_NEW(&arena, int32_t, n),
                 .met_by = ARENA_NEW(&arena, int32_t, n),
                 .pull = ARENA_NEW(&arena, Wide, n),
                 .edges = ARENA_NEW(&arena, Wide, n)};
    bool is_sound = sums_fit(graph) || reject(checker, "the weights are too large for hubs");
    while (!arena.failed && is_sound && hubs.next < hubs.end && !is_over(checker))
        is_sound = check_group(&hubs);
    *rest = (Graph){0};
    const bool allocated = !arena.failed && leave_out_hubs(graph, hubs.group_of, rest);
    return check_memory(checker->context, allocated);
}
