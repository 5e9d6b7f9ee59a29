#include "bound/hubs/groups.h"

#include <string.h>

enum {
    LEAST_DEGREE = 64, /* of a hub; one star can hold all the neighbours of any other vertex */
    SAMPLES = 16,      /* of a hub's neighbours, whose own neighbours are its possible likes */
    NEAR_ARCS = 16     /* may lie around a group for each of its own edges */
};
static const double LIKENESS = 0.8; /* the share of their neighbours that two hubs have in common */
/* A group may gain this share of its weight. The error of its bound is a part of that gain. */
static const double MOST_GAIN = 0.25;
static const double LEAST_SHARE = 0.05; /* of the graph's weight, for all the groups together */

typedef struct {
    const Graph *graph;
    Hubs *hubs;
    int32_t *leader; /* of each vertex's likes, or -1 */
    int32_t *count;  /* scratch for each vertex, all 0 */
    int32_t *place;  /* likewise, for 1 + its place in a list */
    double *reach;   /* likewise */
    int32_t *met;
} Search;

/* The vertices that share at least half of some of the seed's neighbours. Returns how many. */
static int32_t sample_likes(const Search *search, int32_t seed) {
    const Graph *graph = search->graph;
    int32_t met = 0, kept = 0;
    for (int64_t i = 0; i < SAMPLES; i++) {
        const int32_t sample =
            graph->arcs[graph->start[seed] + i * degree(graph, seed) / SAMPLES].to;
        if (degree(graph, sample) >= degree(graph, seed))
            continue; /* it is no leaf, and slow to read */
        FOR_ARCS (arc, graph, sample) {
            search->met[met] = arc->to;
            met += search->count[arc->to]++ == 0;
        }
        search->hubs->work += degree(graph, sample);
    }
    for (int32_t i = 0; i < met; i++) {
        const int32_t u = search->met[i];
        search->met[kept] = u;
        kept += search->count[u] >= SAMPLES / 2 && search->leader[u] < 0;
        search->count[u] = 0;
    }
    return kept;
}

static void gather_likes(const Search *search, int32_t seed) {
    const Graph *graph = search->graph;
    search->leader[seed] = seed;
    const int32_t candidates = sample_likes(search, seed);
    FOR_ARCS (arc, graph, seed) {
        search->count[arc->to] = 1;
    }
    for (int32_t i = 0; i < candidates; i++) {
        const int32_t u = search->met[i];
        int32_t common = 0;
        FOR_ARCS (arc, graph, u) {
            common += search->count[arc->to];
        }
        search->leader[u] = common >= LIKENESS * degree(graph, seed) ? seed : -1;
        search->hubs->work += degree(graph, u);
    }
    FOR_ARCS (arc, graph, seed) {
        search->count[arc->to] = 0;
    }
}

static bool add_near(const Search *search, HubGroup *group, int32_t v) {
    if (search->place[v])
        return true;
    if (!VECTOR_PUSH(group->near, v))
        return false;
    search->place[v] = (int32_t)group->near.size;
    return true;
}

/* Lists the members' neighbours, and then each vertex whose weight to the list could outweigh the
 * members' repulsion. Gives up, with an empty list, after `most_arcs`. */
static bool list_near(const Search *search, HubGroup *group, double most_arcs) {
    const Graph *graph = search->graph;
    const int32_t *group_of = search->hubs->group_of;
    bool allocated = true;
    for (size_t i = 0; i < group->members.size; i++)
        FOR_ARCS (arc, graph, group->members.data[i]) {
            allocated = allocated && (group_of[arc->to] || add_near(search, group, arc->to));
        }
    size_t done = 0;
    for (; allocated && done < group->near.size && most_arcs >= 0; done++) {
        const int32_t u = group->near.data[done];
        FOR_ARCS (arc, graph, u) {
            search->reach[arc->to] += (double)MAX(arc_weight(graph, u, arc), 0);
            if (!group_of[arc->to] && search->reach[arc->to] > group->size *
                                                                   (double)graph->repulsion *
                                                                   graph->size[arc->to])
                allocated = allocated && add_near(search, group, arc->to);
        }
        most_arcs -= degree(graph, u);
        search->hubs->work += 3 * (int64_t)degree(graph, u);
    }
    for (size_t i = 0; i < done; i++)
        FOR_ARCS (arc, graph, group->near.data[i]) {
            search->reach[arc->to] = 0;
        }
    for (; most_arcs < 0 && group->near.size; group->near.size--)
        search->place[group->near.data[group->near.size - 1]] = 0;
    return allocated;
}

static bool load_group(const Search *search, HubGroup *group) {
    const Graph *graph = search->graph;
    group->pull = calloc(group->near.size + 1, sizeof *group->pull);
    group->load = calloc(group->near.size + 1, sizeof *group->load);
    group->order = calloc(group->near.size + 1, sizeof *group->order);
    bool allocated = group->pull && group->load && group->order;
    for (int32_t i = 0; allocated && i < (int32_t)group->near.size; i++) {
        const int32_t u = group->near.data[i], own = search->hubs->group_of[group->members.data[0]];
        double strongest = 0;
        FOR_ARCS (arc, graph, u) {
            const int32_t other = search->place[arc->to] - 1;
            if (search->hubs->group_of[arc->to] == own)
                strongest = MAX(strongest, (double)arc->lift / graph->size[arc->to]);
            if (other > i && arc->lift > 0)
                allocated =
                    allocated && VECTOR_PUSH(group->edges, (NearEdge){i, other, arc->lift, 0.5F});
        }
        group->pull[i] = group->size * (strongest - (double)graph->repulsion * graph->size[u]);
    }
    for (size_t i = 0; i < group->near.size; i++)
        search->place[group->near.data[i]] = 0;
    return allocated;
}

/* Adds the group if its bound is small beside the `*weight` of its edges, which is 0 otherwise. */
static bool try_group(const Search *search, const int32_t *members, int32_t count, double *weight) {
    const Graph *graph = search->graph;
    Hubs *hubs = search->hubs;
    HubGroup group = {0};
    bool allocated = VECTOR_RESERVE(hubs->groups, hubs->groups.size + 1);
    double arcs = 0;
    for (int32_t i = 0; i < count; i++) {
        allocated = allocated && VECTOR_PUSH(group.members, members[i]);
        hubs->group_of[members[i]] = (int32_t)hubs->groups.size + 1;
        group.size += graph->size[members[i]];
        arcs += (double)degree(graph, members[i]) * graph->size[members[i]];
    }
    *weight = 0;
    for (int32_t i = 0; i < count; i++)
        FOR_ARCS (arc, graph, members[i]) {
            *weight +=
                hubs->group_of[arc->to] ? 0 : (double)MAX(arc_weight(graph, members[i], arc), 0);
        }
    /* About what it gains from as many unrelated neighbours as it has members. */
    double most = (double)graph->repulsion * group.size * group.size / 2;
    if (allocated && most < MOST_GAIN * *weight) {
        allocated = list_near(search, &group, NEAR_ARCS * arcs) && load_group(search, &group);
        if (allocated)
            most = bound_hub_group(graph, &group, NULL, &hubs->work);
    }
    if (allocated && group.near.size && most < MOST_GAIN * *weight) {
        hubs->groups.data[hubs->groups.size++] = group;
        return true;
    }
    for (int32_t i = 0; i < count; i++)
        hubs->group_of[members[i]] = 0;
    hub_group_free(&group);
    *weight = 0;
    return allocated;
}

/* The largest groups go first, since a group's bound is weak on the sets that hold later hubs. */
static bool try_groups(Context *context, const Search *search, const Groups *likes, Ranked *order) {
    const Graph *graph = search->graph;
    int32_t count = 0;
    for (int32_t leader = 0; leader < graph->n; leader++) {
        double size = 0;
        for (int32_t i = 0; i < group_size(likes, leader); i++)
            size += graph->size[group_items(likes, leader)[i]];
        order[count] = (Ranked){-size, leader};
        count += size > 1;
    }
    sort_ranked(order, (size_t)count);
    double total = 0;
    for (int32_t i = 0; i < count && !should_stop(context); i++) {
        double weight = 0;
        if (!try_group(search, group_items(likes, order[i].item), group_size(likes, order[i].item),
                       &weight))
            return false;
        total += weight;
    }
    while (total < LEAST_SHARE * (double)graph->singleton_cost && search->hubs->groups.size)
        hub_group_free(&search->hubs->groups.data[--search->hubs->groups.size]);
    return true;
}

bool find_hubs(Context *context, const Graph *graph, Hubs *hubs) {
    const int32_t n = graph->n;
    SCOPED(arena_free) Arena arena = {0};
    *hubs = (Hubs){.group_of = calloc((size_t)n, sizeof *hubs->group_of), .work = 10 * (int64_t)n};
    const Search search = {.graph = graph,
                           .hubs = hubs,
                           .leader = ARENA_NEW(&arena, int32_t, n),
                           .count = ARENA_NEW(&arena, int32_t, n),
                           .place = ARENA_NEW(&arena, int32_t, n),
                           .reach = ARENA_NEW(&arena, double, n),
                           .met = ARENA_NEW(&arena, int32_t, n + 1)};
    Ranked *order = ARENA_NEW(&arena, Ranked, n);
    bool allocated = hubs->group_of && !arena.failed;
    if (allocated) {
        int32_t seeds = 0;
        for (int32_t u = 0; u < n; u++) {
            search.leader[u] = -1;
            order[seeds] = (Ranked){-degree(graph, u), u};
            seeds += degree(graph, u) > LEAST_DEGREE;
        }
        sort_ranked(order, (size_t)seeds);
        for (int32_t i = 0; i < seeds && !should_stop(context); i++)
            if (search.leader[order[i].item] < 0)
                gather_likes(&search, order[i].item);
        const Groups likes = group_by_label(&arena, search.leader, n, n);
        allocated = !arena.failed && try_groups(context, &search, &likes, order);
    }
    return allocated;
}

bool graph_without_hubs(Graph *rest, const Graph *graph, const Hubs *hubs) {
    int64_t arcs = arc_count(graph);
    for (int32_t u = 0; u < graph->n; u++)
        arcs -= hubs->group_of[u] ? degree(graph, u) : 0;
    if (!graph_allocate(rest, graph->n, arcs, graph))
        return false;
    memcpy(rest->size, graph->size, (size_t)graph->n * sizeof *rest->size);
    arcs = 0;
    for (int32_t u = 0; u < graph->n; rest->start[++u] = arcs)
        FOR_ARCS (arc, graph, u) {
            if (hubs->group_of[u] || hubs->group_of[arc->to])
                continue;
            rest->arcs[arcs++] = *arc;
            rest->singleton_cost += arc->to > u ? MAX(arc_weight(graph, u, arc), 0) : 0;
        }
    return true;
}
