#include "model/constraints.h"

#include "base/partition.h"
#include "model/quotas.h"

#include <string.h>

void span_must_links(const Instance *instance, int32_t first, int32_t *parent, int32_t *queue) {
    const Graph *graph = &instance->graph;
    memset(parent, -1, (size_t)graph->n * sizeof *parent);
    for (int32_t i = 0, done = 0, count = 0; i < graph->n; i++) {
        const int32_t root = (first + i) % graph->n;
        if (parent[root] < 0)
            parent[root] = queue[count++] = root;
        for (; done < count; done++)
            FOR_ARCS (arc, graph, queue[done]) {
                if (parent[arc->to] < 0 &&
                    true_weight(graph, &instance->weights, arc) == instance->weights.hard)
                    parent[queue[count++] = arc->to] = queue[done];
            }
    }
}

static Status refuse_chain(Context *context, const Instance *instance, const char *source,
                           int32_t from, const int32_t *parent, const char *objection) {
    enum { ROOM = 700, LONGEST_NAME = 60 };
    char chain[ROOM + 3 * LONGEST_NAME] = "", buffer[NUMBER_NAME_SIZE];
    for (int32_t u = from, before = -1; u != before; before = u, u = parent[u]) {
        const size_t used = strlen(chain);
        const Span name = vertex_name(instance, u, buffer);
        if (used < ROOM || parent[u] == u)
            (void)snprintf(chain + used, sizeof chain - used, "%s%s'%.*s'",
                           used < ROOM ? "" : " ...", used ? " - " : "",
                           (int)MIN(name.length, LONGEST_NAME), name.text);
    }
    return fail(context, CCLP_ERROR_INPUT,
                "%s: the constraints contradict each other: must-links join %s, %s", source, chain,
                objection);
}

/* `parent` spans the must-links, and is overwritten if they break a quota. */
static Status check_quotas(Context *context, const Instance *instance, const char *source,
                           int32_t *parent) {
    const Graph *graph = &instance->graph;
    Load *loads = calloc((size_t)graph->n, sizeof *loads);
    TRY(check_memory(context, loads));
    int32_t u = 0;
    while (u < graph->n && add_to_load(graph, u, &loads[find_root(parent, u)]))
        u++;
    free(loads);
    if (u == graph->n)
        return CCLP_OK;
    int32_t rival = 0;
    while (rival < u && !(graph->sources && (graph->sources[rival] & graph->sources[u]) &&
                          find_root(parent, rival) == find_root(parent, u)))
        rival++;
    span_must_links(instance, rival < u ? rival : find_root(parent, u), parent, parent + graph->n);
    return refuse_chain(context, instance, source, u, parent,
                        rival < u ? "whose ends have one source"
                                  : "in a group that is too large for a cluster");
}

Status check_constraints(Context *context, const Instance *instance, const char *source) {
    const Graph *graph = &instance->graph;
    if (instance->weights.hard == 0)
        return CCLP_OK;
    int32_t *parent = calloc(2 * (size_t)graph->n, sizeof *parent);
    TRY(check_memory(context, parent));
    span_must_links(instance, 0, parent, parent + graph->n);
    Status status = CCLP_OK;
    for (int32_t u = 0; status == CCLP_OK && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            if (true_weight(graph, &instance->weights, arc) == -instance->weights.hard &&
                find_root(parent, u) == find_root(parent, arc->to)) {
                span_must_links(instance, arc->to, parent, parent + graph->n);
                status =
                    refuse_chain(context, instance, source, u, parent, "whose ends cannot link");
                break;
            }
        }
    if (status == CCLP_OK && has_quotas(graph))
        status = check_quotas(context, instance, source, parent);
    free(parent);
    return status;
}

int64_t count_broken_constraints(const Instance *instance, const int32_t *labels) {
    const Graph *graph = &instance->graph;
    int64_t count = 0;
    for (int32_t u = 0; instance->weights.hard > 0 && u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const double weight = true_weight(graph, &instance->weights, arc);
            count += is_constraint(&instance->weights, weight) &&
                     (weight < 0) == (labels[u] == labels[arc->to]);
        }
    return count / 2;
}
