#include "model/reweigh.h"

#include "model/pairs.h"

#include <float.h>

static Status start_list(Context *context, int32_t vertices, int64_t room, double missing,
                         Arena *arena, PairList *pairs) {
    *pairs = (PairList){.vertices = vertices,
                        .ends = ARENA_NEW(arena, int32_t, 2 * room),
                        .values = ARENA_NEW(arena, double, room),
                        .weighted = true,
                        .missing = missing,
                        .threshold = NAN};
    return check_memory(context, !arena->failed);
}

static void list_pair(PairList *pairs, int32_t u, int32_t v, double value) {
    pairs->ends[2 * pairs->count] = u;
    pairs->ends[2 * pairs->count + 1] = v;
    pairs->values[pairs->count++] = value;
}

static Status check_values(Context *context, const PairList *pairs) {
    for (int64_t i = 0; i < pairs->count; i++)
        if (!is_usable_value(pairs->values[i]))
            return fail(context, CCLP_ERROR_INPUT, "the weight %g is " WEIGHT_RANGE,
                        pairs->values[i]);
    return CCLP_OK;
}

/* Frees the arena of the list. */
static Status finish_list(Context *context, Status status, const PairList *pairs, Arena *arena,
                          Instance **result) {
    if (status == CCLP_OK)
        status = instance_from_pairs(context, pairs, &(PairCounts){0}, result);
    arena_free(arena);
    return status;
}

/* As it was listed, with a constraint infinite again. */
static double listed_value(const Instance *instance, const Arc *arc) {
    const double weight = true_weight(&instance->graph, &instance->weights, arc);
    return is_constraint(&instance->weights, weight) ? weight * INFINITY : weight;
}

Status at_threshold(Context *context, const Instance *graph, double threshold, Instance **result) {
    const PairList *rows = graph->rows;
    Arena arena = {0};
    PairList pairs;
    Status status = start_list(context, rows->vertices, rows->count, rows->missing, &arena, &pairs);
    pairs.weighted = rows->weighted;
    pairs.repeats = rows->repeats;
    pairs.threshold = threshold;
    for (int64_t i = 0; status == CCLP_OK && i < rows->count; i++)
        list_pair(&pairs, rows->ends[2 * i], rows->ends[2 * i + 1],
                  add_decimals(rows->values[i], rows->are_distances ? threshold : -threshold));
    if (status == CCLP_OK)
        status = check_values(context, &pairs);
    return finish_list(context, status, &pairs, &arena, result);
}

Status with_potts_weights(Context *context, const Instance *graph, double resolution,
                          Instance **result) {
    const Graph *edges = &graph->graph;
    Arena arena = {0};
    PairList pairs;
    const IntVector *more = &graph->listed_as_missing;
    Status status = start_list(context, edges->n, (arc_count(edges) + (int64_t)more->size) / 2,
                               0 - resolution, &arena, &pairs);
    for (size_t i = 0; status == CCLP_OK && i < more->size; i += 2)
        list_pair(&pairs, more->data[i], more->data[i + 1],
                  add_decimals(graph->weights.missing, -resolution));
    for (int32_t u = 0; status == CCLP_OK && u < edges->n; u++)
        FOR_ARCS (arc, edges, u) {
            if (arc->to > u)
                list_pair(&pairs, u, arc->to, add_decimals(listed_value(graph, arc), -resolution));
        }
    if (status == CCLP_OK)
        status = check_values(context, &pairs);
    return finish_list(context, status, &pairs, &arena, result);
}

Status with_decision(Context *context, const Instance *graph, const int32_t *local, int32_t count,
                     Decision decision, Instance **result, double *error) {
    const Graph *edges = &graph->graph;
    Arena arena = {0};
    PairList pairs;
    const Status status = start_list(context, count, arc_count(edges) / 2 + 1,
                                     graph->weights.missing, &arena, &pairs);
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
    return finish_list(context, status, &pairs, &arena, result);
}
