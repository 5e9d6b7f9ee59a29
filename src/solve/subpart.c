#include "solve/subpart.h"

#include "search/search.h"

Status subpart_start(Context *context, Subpart *subpart, const Schedule *schedule,
                     const Part *whole, const int32_t *labels, MethodSet allowed) {
    subpart->schedule = schedule;
    subpart->part = (Part){.graph = &subpart->graph,
                           .backend = whole->backend,
                           .rules = whole->rules,
                           .wants_dual = subpart->part.wants_dual,
                           .allowed = whole->allowed & allowed,
                           .labels = ARENA_COPY(&subpart->graph.arena, labels, subpart->graph.n)};
    TRY(check_memory(context, subpart->part.labels));
    TRY(polish_clustering(context, &subpart->graph, subpart->part.labels));
    return part_start(context, &subpart->part);
}

Status subpart_work(Context *context, Subpart *subpart, int64_t budget) {
    Part *part = &subpart->part;
    for (const int64_t end = part->spent + budget;
         part->spent < end && !part->is_exhausted && !should_stop(context);)
        TRY(subpart->schedule->take_turn(context, part));
    return CCLP_OK;
}

void subpart_free(Subpart *subpart) {
    if (subpart->schedule)
        subpart->schedule->free(&subpart->part);
    graph_free(&subpart->graph);
}
