/* The search by annealing, which needs no LP, in the form that suits the graph. */
#include "search/dense.h"
#include "search/levels.h"
#include "search/population.h"
#include "search/search.h"
#include "solve/methods.h"

/* Each round without a gain halves the budget, up to this many times. Once the LP has converged,
 * a gap that is left is more likely the clustering's. */
enum { MAX_HALVINGS = 4, MAX_HALVINGS_AFTER_LP = 2 };
enum { DENSE_SHARES = 6 }; /* a step of the dense search is the cheaper */

static bool is_due(const Part *part) {
    return !part_is_closed(part);
}

static Status search(Context *context, Part *part, int64_t budget) {
    const uint32_t most = part->lp && part->lp->converged ? MAX_HALVINGS_AFTER_LP : MAX_HALVINGS;
    const int64_t work = budget >> MIN(part->idle_rounds, most);
    part->idle_rounds++;
    const Graph *graph = part->graph;
    const Frustration frustration = frustration_of(graph, part->gain);
    /* Without structure a better clustering is a rare find, so idle rounds say little. */
    if (frustration >= FRUSTRATED && suits_dense_search(graph))
        return improve_densely(
            context, part->backend, graph, part->round,
            DENSE_SHARES * (frustration == FORMLESS ? MAX(work, budget / 2) : work), part->labels);
    if (suits_population(graph))
        return improve_by_population(context, part->backend, graph, part->round, work,
                                     part->labels);
    if (!graph->is_weighted)
        return improve_clustering(context, graph, part->round, work, part->labels);
    /* Heat melts many small clusters, which the cycles of levels do not. */
    if (graph->repulsion)
        TRY(improve_clustering(context, graph, part->round, work / 2, part->labels));
    RealGraph real;
    const Status status = real_graph_of(&real, graph, NULL)
                              ? improve_by_levels(context, &real, part->round, work, part->labels)
                              : out_of_memory(context);
    arena_free(&real.arena);
    return status;
}

const SearchMethod ANNEALING_SEARCH = {.name = "annealing", .is_due = is_due, .search = search};
