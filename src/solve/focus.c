#include "solve/focus.h"

#include "search/cooling.h"

#include <string.h>

enum {
    LEAST_SHRINKING = 3, /* of a sweep's work */
    MOST_SWEEPS = 5000   /* of the region, after which it has little more to give */
};
static const MethodSet REGION_SEARCHES =
    METHOD_BIT(DIVE) | METHOD_BIT(ANNEALING) | METHOD_BIT(LEVELS) | METHOD_BIT(SWAPS);

static Status search_subgraph(Context *context, Part *part, const int32_t *vertices, int32_t count,
                              int32_t *scratch, int64_t work, Turn *turn) {
    Subpart region = {0};
    int32_t *labels = scratch + part->graph->n;
    memset(scratch, -1, (size_t)part->graph->n * sizeof *scratch);
    Status status =
        check_memory(context, graph_induce(&region.graph, part->graph, vertices, count, scratch));
    for (int32_t i = 0; i < count; i++)
        scratch[part->labels[vertices[i]]] = i;
    for (int32_t i = 0; i < count; i++)
        labels[i] = scratch[part->labels[vertices[i]]];
    if (status == CCLP_OK)
        status = subpart_start(context, &region, turn->schedule, part, labels, REGION_SEARCHES);
    if (status == CCLP_OK)
        status =
            subpart_work(context, &region, MIN(work, work_of_sweeps(&region.part, MOST_SWEEPS)));
    if (status == CCLP_OK) {
        /* Naming every cluster after one of its vertices keeps the new labels apart from the old.
         */
        name_after_vertices(part->labels, part->graph->n, scratch);
        name_after_vertices(region.part.labels, count, scratch);
        for (int32_t i = 0; i < count; i++)
            part->labels[vertices[i]] = vertices[region.part.labels[i]];
    }
    turn->work += region.part.spent;
    subpart_free(&region);
    return status;
}

Status search_region(Context *context, Part *part, const bool *is_inside, int64_t work,
                     Turn *turn) {
    const Graph *graph = part->graph;
    int32_t *vertices = calloc(3 * (size_t)graph->n, sizeof *vertices), count = 0;
    TRY(check_memory(context, vertices));
    int64_t arcs = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        if (!is_inside[u])
            continue;
        vertices[count++] = u;
        FOR_ARCS (arc, graph, u) {
            arcs += is_inside[arc->to];
        }
    }
    Status status = CCLP_OK;
    if (count > 0 && LEAST_SHRINKING * (arcs + count) <= arc_count(graph) + graph->n)
        status = search_subgraph(context, part, vertices, count, vertices + graph->n, work, turn);
    free(vertices);
    return status;
}
