/* The bound of a tree of branches, once an LP has done what it can. */
#include "solve/branch.h"
#include "solve/methods.h"

enum {
    SMALL_GAP = 8,       /* in typical weights: what a tree can close from the stars */
    TURNS_PER_SPLIT = 50 /* of the stars' first turns, to solve both children */
};

static int64_t least_work(const Part *part) {
    if (are_regions_at_work(part) || (part->tree && !tree_can_grow(part->tree, part)))
        return 0;
    if (is_lp_solved(part))
        return work_of_sweeps(part, 1000);
    const StarLp *stars = part_best_relaxation(part).stars;
    if (!stars ||
        stars->best_upper_bound - (double)part->gain > SMALL_GAP * part->graph->typical_weight)
        return 0;
    return TURNS_PER_SPLIT * work_of_sweeps(part, 100);
}

static Status work(Context *context, Part *part, Turn *turn) {
    IN_PHASE(context, PHASE_BRANCHING);
    return grow_tree(context, part, turn->budget, &turn->work, &turn->upper_bound);
}

const Method BRANCHING_METHOD = {"branching", true, least_work, work, 1. / 4};
