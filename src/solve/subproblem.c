#include "solve/subproblem.h"

#include "solve/methods.h"

enum {
    SLICE_SWEEPS = 200, /* in a subproblem's first slice of work */
    START_SWEEPS = 20,
    FEW_ITERATIONS = 100 /* of the stars; their upper bound falls unevenly before that */
};
/* Stars have stalled if doubling their work closes less than this share of what is left. */
static const double STALLED_SHARE = 0.25;

/* Merges move gain out of a graph, and its `singleton_cost` falls by as much. */
static int64_t merged_gain(const Part *part, const Subproblem *subproblem) {
    return part->graph->singleton_cost - subproblem->lp.graph->singleton_cost;
}

void subproblem_read_bounds(const Part *part, Subproblem *subproblem) {
    const double merged = (double)merged_gain(part, subproblem);
    const Lp *columns = subproblem->lp.columns;
    subproblem->upper_bound =
        merged + (columns ? columns->upper_bound : subproblem->lp.stars->best_upper_bound);
    subproblem->estimate =
        columns ? MIN(subproblem->upper_bound, merged + dual_sum(columns, columns->master.dual))
                : subproblem->upper_bound;
}

Status subproblem_start(Context *context, const Part *part, const Subproblem *parent, Pair pair,
                        int32_t penalty, Subproblem *child) {
    const Relaxation *from = &parent->lp;
    assert(pair.u < pair.v && pair.v < from->graph->n && penalty >= 0);
    assert(!from->columns != !from->stars);
    child->depth = parent->depth + 1;
    child->work = START_SWEEPS * sweep_work(from->graph);
    child->lp = (Relaxation){&child->graph, from->columns ? calloc(1, sizeof(Lp)) : NULL,
                             from->stars ? calloc(1, sizeof(StarLp)) : NULL};
    child->node_of = calloc((size_t)part->graph->n, sizeof *child->node_of);
    int32_t *map = calloc((size_t)from->graph->n, sizeof *map);
    Status status = check_memory(
        context, map && child->node_of && (child->lp.columns || child->lp.stars) &&
                     graph_branch(&child->graph, from->graph, pair.u, pair.v, penalty, map));
    for (int32_t u = 0; status == CCLP_OK && u < part->graph->n; u++)
        child->node_of[u] = map[parent->node_of[u]];
    if (status == CCLP_OK)
        status = from->columns ? lp_start_child(context, child->lp.columns, &child->graph,
                                                from->columns, map, from->columns->most_cuts)
                               : star_lp_start_child(context, child->lp.stars, &child->graph,
                                                     from->stars, map);
    free(map);
    return status;
}

static int64_t work_so_far(const Subproblem *subproblem) {
    return subproblem->lp.columns ? subproblem->lp.columns->work
                                  : subproblem->lp.stars->work / STAR_STEPS;
}

static bool have_stalled(const Part *part, const Subproblem *subproblem,
                         double upper_bound_before) {
    const StarLp *stars = subproblem->lp.stars;
    return stars->iteration > stars->first_iteration + FEW_ITERATIONS &&
           upper_bound_before - subproblem->upper_bound <
               STALLED_SHARE * (subproblem->upper_bound - part_goal(part) + 0.5);
}

Status subproblem_solve(Context *context, const Part *part, Subproblem *subproblem, int slices) {
    const int64_t known_gain = MAX(part->gain - merged_gain(part, subproblem), 0),
                  work_before = work_so_far(subproblem);
    subproblem_read_bounds(part, subproblem);
    while (subproblem->slices < slices && !subproblem_is_closed(part, subproblem) &&
           !subproblem->is_settled && !should_stop(context)) {
        const double before = subproblem->upper_bound;
        const int64_t work = SLICE_SWEEPS * sweep_work(&subproblem->graph) << subproblem->slices++;
        TRY(subproblem->lp.columns
                ? generate_columns(context, subproblem->lp.columns, work, known_gain)
                : star_lp_improve(context, NULL, subproblem->lp.stars, STAR_STEPS * work,
                                  (double)known_gain + 1));
        subproblem_read_bounds(part, subproblem);
        subproblem->is_settled = subproblem->lp.columns ? subproblem->lp.columns->converged
                                                        : have_stalled(part, subproblem, before);
    }
    subproblem->work += work_so_far(subproblem) - work_before + sweep_work(&subproblem->graph);
    return CCLP_OK;
}

Status subproblem_write_leaf(Context *context, const Subproblem *subproblem) {
    const Proof *own =
        subproblem->lp.columns ? subproblem->lp.columns->proof : subproblem->lp.stars->proof;
    if (!context->keeps.proofs || !own)
        return CCLP_OK;
    Proof *copy = proof_copy_leaf(own, subproblem->lp.graph->n);
    TRY(check_memory(context, copy));
    const Proof old = *subproblem->place;
    *subproblem->place = *copy;
    *copy = old;
    proof_free(copy);
    return CCLP_OK;
}

void subproblem_clear(Subproblem *subproblem) {
    if (subproblem->lp.graph == &subproblem->graph) /* the root borrows its LP */
        relaxation_free(&subproblem->lp);
    graph_free(&subproblem->graph);
    free(subproblem->node_of);
    *subproblem = (Subproblem){.place = subproblem->place};
}

void subproblem_free(Subproblem *subproblem) {
    if (subproblem)
        subproblem_clear(subproblem);
    free(subproblem);
}
