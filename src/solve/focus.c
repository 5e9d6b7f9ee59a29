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
    SCOPED(subpart_free) Subpart region = {0};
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
    return status;
}

/* Returns how many vertices there are, or 0 if they are too much of the graph. */
static int32_t list_region(const Graph *graph, const bool *is_inside, int32_t *vertices) {
    int32_t count = 0;
    int64_t arcs = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        if (!is_inside[u])
            continue;
        vertices[count++] = u;
        FOR_ARCS (arc, graph, u) {
            arcs += is_inside[arc->to];
        }
    }
    return LEAST_SHRINKING * (arcs + count) <= arc_count(graph) + graph->n ? count : 0;
}

/* Takes in each cluster that shares a set of z with the region, unless most of that set lies
 * outside. `is_taken` is scratch for every cluster. */
static void grow_region(const Part *part, bool *is_inside, int32_t *is_taken) {
    const SetList *z = &part->columns->solution;
    memset(is_taken, 0, (size_t)part->graph->n * sizeof *is_taken);
    FOR_SETS (set, z) {
        const int32_t *members = set_members(z, set);
        int32_t inside = 0;
        for (int32_t i = 0; i < set->count; i++)
            inside += is_inside[members[i]];
        for (int32_t i = 0; 2 * inside >= set->count && i < set->count; i++)
            is_taken[part->labels[members[i]]] = true;
    }
    for (int32_t u = 0; u < part->graph->n; u++)
        is_inside[u] |= is_taken[part->labels[u]];
}

Status search_region(Context *context, Part *part, bool *is_inside, int64_t work, Turn *turn) {
    const int32_t n = part->graph->n;
    int32_t *vertices = calloc(3 * (size_t)n, sizeof *vertices), *scratch = vertices + n;
    TRY(check_memory(context, vertices));
    const int64_t end = turn->work + work;
    Status status = CCLP_OK;
    for (int32_t searched = 0; status == CCLP_OK && turn->work < end && !should_stop(context);) {
        const int32_t count = list_region(part->graph, is_inside, vertices);
        if (count <= searched)
            break;
        status =
            search_subgraph(context, part, vertices, count, scratch, (end - turn->work) / 2, turn);
        searched = count;
        grow_region(part, is_inside, scratch);
        turn->work += sweep_work(part->graph);
    }
    free(vertices);
    return status;
}
