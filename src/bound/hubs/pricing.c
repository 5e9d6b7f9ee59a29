#include "bound/hubs/pricing.h"

#include <math.h>

enum { BALANCING_PASSES = 30 };
/* Covers the checker's rounding of a vertex's pull, and that of the sums here. */
static const double VERTEX_MARGIN = 0x1p-20, SUM_MARGIN = 1 + 0x1p-30;

void hub_group_free(HubGroup *group) {
    VECTOR_FREE(group->members);
    VECTOR_FREE(group->near);
    VECTOR_FREE(group->edges);
    free(group->pull);
    free(group->load);
    free(group->order);
}

void hubs_free(Hubs *hubs) {
    for (size_t i = 0; i < hubs->groups.size; i++)
        hub_group_free(&hubs->groups.data[i]);
    VECTOR_FREE(hubs->groups);
    free(hubs->group_of);
    *hubs = (Hubs){0};
}

static int32_t whole_share(const NearEdge *edge) {
    return (int32_t)lrintf(edge->share * HUB_UNIT);
}

/* From the shares as a certificate holds them. */
static void sum_loads(const Graph *graph, HubGroup *group, const double *dual) {
    const int32_t *near = group->near.data;
    for (size_t i = 0; i < group->near.size; i++) {
        const double size = graph->size[near[i]];
        group->load[i] = group->pull[i] - (dual ? dual[near[i]] : 0) +
                         (double)graph->repulsion * size * size / 2;
    }
    for (size_t e = 0; e < group->edges.size; e++) {
        NearEdge *edge = &group->edges.data[e];
        edge->share = (float)whole_share(edge) / HUB_UNIT;
        group->load[edge->first] += (double)edge->share * edge->lift;
        group->load[edge->second] += (1.0 - edge->share) * edge->lift;
    }
    for (size_t i = 0; i < group->near.size; i++)
        group->load[i] /= graph->size[near[i]];
}

/* Each edge in turn evens out the loads of its ends, as far as it can. */
static void balance(const Graph *graph, HubGroup *group) {
    for (size_t e = 0; e < group->edges.size; e++) {
        NearEdge *edge = &group->edges.data[e];
        const double to_first = (double)edge->lift / graph->size[group->near.data[edge->first]],
                     to_second = (double)edge->lift / graph->size[group->near.data[edge->second]],
                     even = (group->load[edge->second] - group->load[edge->first]) /
                            (to_first + to_second),
                     change = MIN(MAX(even, -edge->share), 1 - edge->share);
        edge->share = (float)(edge->share + change);
        group->load[edge->first] += change * to_first;
        group->load[edge->second] -= change * to_second;
    }
}

/* The best tangent is at the size of the vertices whose load is above its slope. */
static double best_level(const Graph *graph, const HubGroup *group) {
    Ranked *order = group->order;
    for (size_t i = 0; i < group->near.size; i++)
        order[i] = (Ranked){-group->load[i] / (double)graph->repulsion, group->near.data[i]};
    sort_ranked(order, group->near.size);
    double level = 0;
    for (size_t i = 0; i < group->near.size && -order[i].key > level; i++)
        level = MIN(level + graph->size[order[i].item], -order[i].key);
    return MIN(ceil(level * HUB_UNIT), INT32_MAX) / HUB_UNIT;
}

double bound_hub_group(const Graph *graph, HubGroup *group, const double *dual, int64_t *work) {
    sum_loads(graph, group, dual);
    for (int pass = 0; pass < BALANCING_PASSES; pass++)
        balance(graph, group);
    sum_loads(graph, group, dual);
    group->level = best_level(graph, group);
    const double slope = (double)graph->repulsion * group->level;
    double most = slope * group->level / 2;
    for (size_t i = 0; i < group->near.size; i++)
        most += MAX((group->load[i] * SUM_MARGIN - slope) * graph->size[group->near.data[i]] +
                        VERTEX_MARGIN,
                    0);
    *work += 2 * BALANCING_PASSES * (int64_t)(group->edges.size + group->near.size);
    return most;
}

static bool write_list(IntVector *numbers, const IntVector *list) {
    bool allocated = VECTOR_PUSH(*numbers, (int32_t)list->size);
    for (size_t i = 0; allocated && i < list->size; i++)
        allocated = VECTOR_PUSH(*numbers, list->data[i]);
    return allocated;
}

static bool write_group(const HubGroup *group, IntVector *numbers) {
    bool allocated = write_list(numbers, &group->members) && write_list(numbers, &group->near) &&
                     VECTOR_PUSH(*numbers, (int32_t)(group->level * HUB_UNIT));
    for (size_t e = 0; allocated && e < group->edges.size; e++)
        allocated = VECTOR_PUSH(*numbers, whole_share(&group->edges.data[e]));
    return allocated;
}

/* The members share what the group gains by their sizes, and each pair of them by halves. */
static void charge_members(const Graph *graph, const Hubs *hubs, const HubGroup *group, double most,
                           double *dual) {
    for (size_t i = 0; i < group->members.size; i++) {
        const int32_t hub = group->members.data[i];
        double charge = most * SUM_MARGIN * graph->size[hub] / group->size;
        FOR_ARCS (arc, graph, hub) {
            if (hubs->group_of[arc->to] == hubs->group_of[hub])
                charge += (double)MAX(arc_weight(graph, hub, arc), 0) / 2;
        }
        dual[hub] = MAX(dual[hub], ldexp(ceil(ldexp(charge, DUAL_BITS)) + 1, -DUAL_BITS));
    }
}

bool price_hubs(const Graph *graph, Hubs *hubs, Proof *leaf) {
    /* A group's sets may hold the hubs of later groups, so those need their duals first. */
    for (size_t i = hubs->groups.size; i--;) {
        const double most = bound_hub_group(graph, &hubs->groups.data[i], leaf->dual, &hubs->work);
        charge_members(graph, hubs, &hubs->groups.data[i], most, leaf->dual);
    }
    leaf->hubs.size = 0;
    for (size_t i = 0; i < hubs->groups.size; i++)
        if (!write_group(&hubs->groups.data[i], &leaf->hubs))
            return false;
    return true;
}

void join_best_sets(const Graph *graph, const Hubs *hubs, int32_t *labels) {
    for (size_t g = hubs->groups.size; g--;) {
        const HubGroup *group = &hubs->groups.data[g];
        const int32_t label = labels[group->members.data[0]];
        for (size_t i = 0; i < group->members.size; i++)
            labels[group->members.data[i]] = label;
        double size = 0;
        for (size_t i = 0; i < group->near.size && size < group->level; i++) {
            labels[group->order[i].item] = label;
            size += graph->size[group->order[i].item];
        }
    }
}
