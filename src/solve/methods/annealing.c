/* The searches by annealing, which need no LP. Each kind of graph has the one that suits it. */
#include "search/dense.h"
#include "search/search.h"
#include "solve/methods.h"

enum {
    FIRST_SWEEPS = 100,
    DENSE_STEPS = 2,                  /* that take as long as one of the others */
    LONGEST_FIRST_SEARCH = 300000000, /* about a second */
    LEVEL_STEP = 2                    /* takes as long as this many */
};

/* Unlike a bound, a search is of use however short it is. */
static int64_t first_search(const Part *part) {
    return MIN(work_of_sweeps(part, FIRST_SWEEPS), LONGEST_FIRST_SEARCH);
}

static bool is_for_sparse_search(const Part *part) {
    return !has_quotas(part->graph) && !part_is_formless(part) && !suits_population(part->graph);
}

/* Heat melts many small clusters. Without repulsion there are few, and large ones. */
static int64_t least_annealing(const Part *part) {
    return is_for_sparse_search(part) && part->graph->repulsion ? first_search(part) : 0;
}

static Status anneal(Context *context, Part *part, Turn *turn) {
    return improve_clustering(context, part->graph, turn->number, turn->budget, part->labels);
}

static int64_t least_population(const Part *part) {
    return !has_quotas(part->graph) && !part_is_formless(part) && suits_population(part->graph)
               ? first_search(part)
               : 0;
}

static Status breed(Context *context, Part *part, Turn *turn) {
    return improve_by_population(context, part->backend, part->graph, turn->number, turn->budget,
                                 part->labels);
}

static int64_t least_dense(const Part *part) {
    return part_is_formless(part) ? first_search(part) : 0;
}

static Status anneal_densely(Context *context, Part *part, Turn *turn) {
    return improve_densely(context, part->backend, part->graph, turn->number,
                           DENSE_STEPS * turn->budget, part->labels);
}

static int64_t least_swaps(const Part *part) {
    return has_quotas(part->graph) ? first_search(part) : 0;
}

static Status swap(Context *context, Part *part, Turn *turn) {
    return improve_by_swaps(context, part->graph, turn->number, turn->budget, part->labels);
}

/* Sources alone leave room for huge clusters, of vertices that have none. */
static int64_t least_levels(const Part *part) {
    return part->true_weights || (part->graph->sources && !part->graph->max_size) ||
                   (is_for_sparse_search(part) && part->graph->is_weighted)
               ? first_search(part)
               : 0;
}

static Status search_levels(Context *context, Part *part, Turn *turn, const RealGraph *guide,
                            LevelStep step) {
    RealGraph real = {0};
    turn->work /= LEVEL_STEP;
    const Status status =
        part->true_weights || real_graph_of(&real, part->graph, NULL, thread_count(context))
            ? improve_by_levels(context, part->true_weights ? part->true_weights : &real, guide,
                                step, turn->number, &turn->work, part->labels)
            : out_of_memory(context);
    turn->work *= LEVEL_STEP;
    arena_free(&real.arena);
    return status;
}

static Status cycle(Context *context, Part *part, Turn *turn) {
    return search_levels(context, part, turn, NULL, STEP_V_CYCLE);
}

static int64_t least_restart(const Part *part) {
    return 3 * least_levels(part);
}

static Status restart(Context *context, Part *part, Turn *turn) {
    return search_levels(context, part, turn, NULL, STEP_RESTART);
}

/* Rounding the cycle LP finds borders that no chain of local gains leads to. */
static int64_t least_guided(const Part *part) {
    return part->cycles ? least_levels(part) : 0;
}

static Status restart_from_cycles(Context *context, Part *part, Turn *turn) {
    RealGraph guide = {0};
    const bool allocated = real_graph_of(&guide, part->graph, NULL, thread_count(context));
    if (allocated)
        cycle_lp_reweigh(part->cycles, &guide);
    const Status status = allocated ? search_levels(context, part, turn, &guide, STEP_RESTART)
                                    : out_of_memory(context);
    arena_free(&guide.arena);
    return status;
}

static Status split(Context *context, Part *part, Turn *turn) {
    return search_levels(context, part, turn, NULL, STEP_SPLIT);
}

const Method ANNEALING_METHOD = {"annealing", true, least_annealing, anneal, 1. / 32};
const Method POPULATION_METHOD = {"population", true, least_population, breed, 1. / 32};
/* Without structure a better clustering is a rare find, so idle turns say little. */
const Method DENSE_METHOD = {"dense", true, least_dense, anneal_densely, 1. / 8};
const Method LEVELS_METHOD = {"levels", true, least_levels, cycle, 1. / 32};
const Method RESTARTS_METHOD = {"restarts", true, least_restart, restart, 1. / 64};
const Method GUIDED_METHOD = {"guided", true, least_guided, restart_from_cycles, 1. / 32};
const Method SPLITS_METHOD = {"splits", true, least_levels, split, 1. / 64};
const Method SWAPS_METHOD = {"swaps", true, least_swaps, swap, 1. / 16};
