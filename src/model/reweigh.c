#include "model/reweigh.h"

#include "model/pairs.h"

#include <float.h>

/* A list of weighted pairs that is being filled. */
typedef struct {
    PairList pairs;
    int32_t *ends;
    double *values;
    Arena arena;
} NewPairs;

static bool start_list(int32_t vertices, int64_t room, double missing, NewPairs *list) {
    *list = (NewPairs){0};
    list->ends = ARENA_NEW(&list->arena, int32_t, 2 * room);
    list->values = ARENA_NEW(&list->arena, double, room);
    list->pairs =
        (PairList){vertices, list->ends, list->values, 0, true, missing, REPEATS_AUTO, NAN};
    return !list->arena.failed;
}

static void list_pair(NewPairs *list, int32_t u, int32_t v, double value) {
    list->ends[2 * list->pairs.count] = u;
    list->ends[2 * list->pairs.count + 1] = v;
    list->values[list->pairs.count++] = value;
}

static Status check_values(Context *context, const PairList *pairs) {
    for (int64_t i = 0; i < pairs->count; i++)
        if (!is_usable_value(pairs->values[i]))
            return fail(context, CCLP_ERROR_INPUT, "the weight %g is " WEIGHT_RANGE,
                        pairs->values[i]);
    return CCLP_OK;
}

/* Frees the list. */
static Status finish_list(Context *context, Status status, NewPairs *list, Instance **result) {
    if (status == CCLP_OK)
        status = check_memory(context, (*result = calloc(1, sizeof **result)));
    if (status == CCLP_OK)
        status = build_from_pairs(context, &list->pairs, &(PairCounts){0}, *result);
    arena_free(&list->arena);
    return status;
}

/* As it was listed, with a constraint infinite again. */
static double listed_value(const Instance *instance, const Arc *arc) {
    const double weight = true_weight(&instance->graph, &instance->weights, arc);
    return is_constraint(&instance->weights, weight) ? weight * INFINITY : weight;
}

Status with_potts_weights(Context *context, const Instance *graph, double resolution,
                          Instance **result) {
    const Graph *edges = &graph->graph;
    NewPairs pairs;
    const IntVector *more = &graph->listed_as_missing;
    Status status =
        check_memory(context, start_list(edges->n, (arc_count(edges) + (int64_t)more->size) / 2,
                                         0 - resolution, &pairs));
    for (size_t i = 0; status == CCLP_OK && i < more->size; i += 2)
        list_pair(&pairs, more->data[i], more->data[i + 1],
                  add_decimals(graph->weights.missing, -resolution));
    for (int32_t u = 0; status == CCLP_OK && u < edges->n; u++)
        FOR_ARCS (arc, edges, u) {
            if (arc->to > u)
                list_pair(&pairs, u, arc->to, add_decimals(listed_value(graph, arc), -resolution));
        }
    if (status == CCLP_OK)
        status = check_values(context, &pairs.pairs);
    return finish_list(context, status, &pairs, result);
}

Status with_decision(Context *context, const Instance *graph, const int32_t *local, int32_t count,
                     Decision decision, Instance **result, double *error) {
    const Graph *edges = &graph->graph;
    NewPairs pairs;
    const Status status = check_memory(
        context, start_list(count, arc_count(edges) / 2 + 1, graph->weights.missing, &pairs));
    *error = 0;
    for (int32_t u = 0; status == CCLP_OK && u < edges->n; u++)
        FOR_ARCS (arc, edges, u) {
            if (arc->to < u || local[u] < 0 || local[arc->to] < 0)
                continue;
            const double value = listed_value(graph, arc);
            list_pair(&pairs, local[u], local[arc->to], value);
            *error += is_joined(edges, &graph->weights, arc) ? 2 * DBL_EPSILON * fabs(value) : 0;
        }
    if (status == CCLP_OK)
        list_pair(&pairs, local[decision.u], local[decision.v],
                  decision.together ? INFINITY : -INFINITY);
    return finish_list(context, status, &pairs, result);
}
