/* The search by annealing, which needs no LP. */
#include "search/search.h"
#include "solve/methods.h"

/* Each round without a gain halves the budget, up to this many times. Once the LP has converged,
 * a gap that is left is more likely the clustering's. */
enum { MAX_HALVINGS = 4, MAX_HALVINGS_AFTER_LP = 2 };

static bool is_due(const Part *part) {
    return !part_is_closed(part);
}

static Status search(Context *context, Part *part, int64_t budget) {
    const uint32_t most = part->lp && part->lp->converged ? MAX_HALVINGS_AFTER_LP : MAX_HALVINGS;
    const int64_t work = budget >> MIN(part->idle_rounds, most);
    part->idle_rounds++;
    return improve_clustering(context, part->graph, part->round, work, part->labels);
}

const SearchMethod ANNEALING_SEARCH = {.name = "annealing", .is_due = is_due, .search = search};
