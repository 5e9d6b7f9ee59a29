/* A vertex is doubtful by the share of its cluster that it has no +edge to. On records of people,
 * that finds misplaced ones far better than the cost of their best move, which only breaks ties. */
#include "model/doubt.h"

#include "model/quotas.h"

#include <math.h>

/* `lift` is scratch for each cluster, all 0 before and after. */
static Doubt doubt_of(const Instance *instance, const int32_t *labels, const Load *loads,
                      double *lift, int32_t u) {
    const Graph *graph = &instance->graph;
    const double missing = instance->weights.missing;
    Doubt doubt = {.vertex = u, .mates = (int32_t)loads[labels[u]].size - 1, .next_best = -1};
    FOR_ARCS (arc, graph, u) {
        const double weight = true_weight(graph, &instance->weights, arc);
        lift[labels[arc->to]] += weight - missing;
        doubt.linked += weight > 0 && labels[arc->to] == labels[u];
    }
    double best = doubt.mates ? 0 : -INFINITY; /* being alone is a move, unless it is alone */
    FOR_ARCS (arc, graph, u) {
        const int32_t cluster = labels[arc->to];
        Load load = loads[cluster];
        const double weight = lift[cluster] + missing * (double)load.size;
        if (cluster != labels[u] && weight > best && add_to_load(graph, u, &load)) {
            best = weight;
            doubt.next_best = cluster;
        }
    }
    doubt.move_cost = lift[labels[u]] + missing * doubt.mates - best;
    doubt.doubt = doubt.mates ? 1 - (double)doubt.linked / doubt.mates : 0;
    FOR_ARCS (arc, graph, u) {
        lift[labels[arc->to]] = 0;
    }
    return doubt;
}

static int compare_doubts(const void *first, const void *second) {
    const Doubt *a = first, *b = second;
    if (a->doubt != b->doubt)
        return a->doubt > b->doubt ? -1 : 1;
    if (a->move_cost != b->move_cost)
        return a->move_cost < b->move_cost ? -1 : 1;
    return a->vertex - b->vertex;
}

Doubt *rank_doubts(const Instance *instance, const int32_t *labels, Arena *arena) {
    const Graph *graph = &instance->graph;
    Doubt *doubts = ARENA_NEW(arena, Doubt, graph->n);
    Load *loads = ARENA_NEW(arena, Load, graph->n);
    double *lift = ARENA_NEW(arena, double, graph->n);
    if (arena->failed)
        return NULL;
    for (int32_t u = 0; u < graph->n; u++)
        (void)add_to_load(graph, u, &loads[labels[u]]);
    for (int32_t u = 0; u < graph->n; u++)
        doubts[u] = doubt_of(instance, labels, loads, lift, u);
    qsort(doubts, (size_t)graph->n, sizeof *doubts, compare_doubts);
    return doubts;
}
