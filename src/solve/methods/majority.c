/* Joins the pairs that the stars' solution puts together by more than half. On a dense graph that
 * can show a clustering that annealing misses. */
#include "search/search.h"
#include "solve/candidates.h"
#include "solve/methods.h"

static bool is_due(const Part *part) {
    return part->has_new_solution && stars_hold_bound(part->lp) && !part_is_closed(part);
}

static Status search(Context *context, Part *part, int64_t budget) {
    (void)budget;
    int32_t *rounded = calloc((size_t)part->graph->n, sizeof *rounded);
    Status status = check_memory(context, rounded && round_by_majority(part->lp, NULL, rounded));
    if (status == CCLP_OK)
        status = polish_clustering(context, part->graph, rounded);
    if (status == CCLP_OK)
        status = recombine(context, part->graph, part->labels, rounded);
    free(rounded);
    return status;
}

const SearchMethod MAJORITY_SEARCH = {.name = "majority", .is_due = is_due, .search = search};
