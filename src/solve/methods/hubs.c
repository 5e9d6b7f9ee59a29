/* Bounds the part without its groups of hubs, by the other methods, and then prices the hubs. */
#include "bound/hubs/groups.h"
#include "search/search.h"
#include "solve/methods.h"

#include <math.h>
#include <string.h>

enum { FIRST_SWEEPS = 100, START_SWEEPS = 20, ROUNDING_SWEEPS = 10 };
/* The hubs need a dual of the rest, and none of these gives one. */
static const MethodSet NOT_FOR_THE_REST = METHOD_BIT(HUBS) | METHOD_BIT(CUTS) |
                                          METHOD_BIT(REGIONS) | METHOD_BIT(BRANCHING) |
                                          METHOD_BIT(ROUNDING) | METHOD_BIT(DIVE);

struct Rest {
    Hubs hubs;
    Subpart subpart;
    double upper_bound; /* the best that it has proved for the part */
};

void rest_free(Rest *rest) {
    if (!rest)
        return;
    hubs_free(&rest->hubs);
    subpart_free(&rest->subpart);
    free(rest);
}

Part *leading_rest(const Part *part) {
    const bool has_rival = part->stars || part->columns;
    return part->rest && (!has_rival || part->rest->upper_bound <= part->lp_upper_bound)
               ? &part->rest->subpart.part
               : NULL;
}

bool can_have_hubs(const Part *part) {
    return !part->has_no_hubs && !part->has_weak_repulsion && !has_quotas(part->graph);
}

static int64_t least_work(const Part *part) {
    if (!part->rest)
        return can_have_hubs(part) ? work_of_sweeps(part, FIRST_SWEEPS) : 0;
    const Part *rest = &part->rest->subpart.part;
    return rest->is_exhausted || is_lp_solved(rest) ? 0 : work_of_sweeps(rest, FIRST_SWEEPS);
}

static Status start_rest(Context *context, Part *part, const Schedule *schedule, Rest *rest) {
    TRY(check_memory(context, find_hubs(context, part->graph, &rest->hubs)));
    part->has_no_hubs = rest->hubs.groups.size == 0;
    if (part->has_no_hubs)
        return CCLP_OK;
    TRY(check_memory(context, graph_without_hubs(&rest->subpart.graph, part->graph, &rest->hubs)));
    rest->hubs.work += work_of_sweeps(part, START_SWEEPS);
    rest->upper_bound = INFINITY;
    rest->subpart.part.wants_dual = true;
    return subpart_start(context, &rest->subpart, schedule, part, part->labels, ~NOT_FOR_THE_REST);
}

Status part_start_rest(Context *context, Part *part, const Schedule *schedule, int64_t *work) {
    Rest *rest = calloc(1, sizeof *rest);
    TRY(check_memory(context, rest));
    const Status status = start_rest(context, part, schedule, rest);
    *work = rest->hubs.work;
    rest->hubs.work = 0;
    if (status == CCLP_OK && !part->has_no_hubs)
        part->rest = rest;
    else
        rest_free(rest);
    return status;
}

Status part_offer_rest(Context *context, Part *part) {
    Rest *rest = part->rest;
    Proof *proof = rest->subpart.part.proof;
    TRY(check_memory(context, price_hubs(part->graph, &rest->hubs, proof)));
    double upper_bound = 0;
    for (int32_t u = 0; u < part->graph->n; u++)
        upper_bound += proof->dual[u];
    rest->upper_bound = MIN(rest->upper_bound, upper_bound);
    part->lp_upper_bound = MIN(part->lp_upper_bound, upper_bound);
    return part_offer_upper_bound(context, part, upper_bound, proof);
}

/* No move of one vertex takes a group to a better place, but pricing has found that place. */
static Status place_hubs(Context *context, Part *part) {
    const size_t bytes = (size_t)part->graph->n * sizeof *part->labels;
    int32_t *labels = malloc(bytes);
    TRY(check_memory(context, labels));
    memcpy(labels, part->rest->subpart.part.labels, bytes);
    join_best_sets(part->graph, &part->rest->hubs, labels);
    Status status = polish_clustering(context, part->graph, labels);
    if (status == CCLP_OK)
        status = recombine(context, part->graph, part->labels, labels);
    free(labels);
    return status;
}

static Status work(Context *context, Part *part, Turn *turn) {
    turn->work = 0;
    if (!part->rest)
        TRY(part_start_rest(context, part, turn->schedule, &turn->work));
    Rest *rest = part->rest;
    if (!rest)
        return CCLP_OK;
    const int64_t before = rest->subpart.part.spent;
    TRY(subpart_work(context, &rest->subpart, turn->budget));
    TRY(part_offer_rest(context, part));
    turn->work +=
        rest->subpart.part.spent - before + rest->hubs.work + work_of_sweeps(part, ROUNDING_SWEEPS);
    rest->hubs.work = 0;
    turn->upper_bound = rest->upper_bound;
    return place_hubs(context, part);
}

const Method HUBS_METHOD = {"hubs", true, least_work, work, 1. / 2};
