#include "solve/subproblem.h"

#include "solve/methods.h"

enum {
    SLICE_SWEEPS = 200, /* in a node's first slice of work */
    START_SWEEPS = 20,
    FEW_ROUNDS = 100 /* of the stars; their limit falls unevenly before that */
};
/* Stars have stalled if doubling their work closes less than this share of what is left. */
static const double STALLED_SHARE = 0.25;

/* Merges move gain out of a graph, and its `singleton_cost` falls by as much. */
static int64_t merged_gain(const Part *part, const Node *node) {
    return part->graph->singleton_cost - node->lp.graph->singleton_cost;
}

void node_read_limits(const Part *part, Node *node) {
    const double merged = (double)merged_gain(part, node);
    const Lp *columns = node->lp.columns;
    node->limit = merged + (columns ? columns->gain_limit : node->lp.stars->best_limit);
    node->estimate =
        columns ? MIN(node->limit, merged + dual_sum(columns, columns->master.dual)) : node->limit;
}

Status node_start(Context *context, const Part *part, const Node *parent, Pair pair,
                  int32_t penalty, Node *child) {
    const Relaxation *from = &parent->lp;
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

static int64_t work_so_far(const Node *node) {
    return node->lp.columns ? node->lp.columns->work : node->lp.stars->work / STAR_STEPS;
}

static bool have_stalled(const Part *part, const Node *node, double limit_before) {
    const StarLp *stars = node->lp.stars;
    return stars->round > stars->first_round + FEW_ROUNDS &&
           limit_before - node->limit < STALLED_SHARE * (node->limit - part_goal(part) + 0.5);
}

Status node_solve(Context *context, const Part *part, Node *node, int slices) {
    const int64_t known_gain = MAX(part->gain - merged_gain(part, node), 0),
                  work_before = work_so_far(node);
    node_read_limits(part, node);
    while (node->slices < slices && !node_is_closed(part, node) && !node->is_settled &&
           !should_stop(context)) {
        const double before = node->limit;
        const int64_t work = SLICE_SWEEPS * sweep_work(&node->graph) << node->slices++;
        TRY(node->lp.columns ? generate_columns(context, node->lp.columns, work, known_gain)
                             : star_lp_improve(context, NULL, node->lp.stars, STAR_STEPS * work,
                                               (double)known_gain + 1));
        node_read_limits(part, node);
        node->is_settled =
            node->lp.columns ? node->lp.columns->converged : have_stalled(part, node, before);
    }
    node->work += work_so_far(node) - work_before + sweep_work(&node->graph);
    return CCLP_OK;
}

Status node_write_leaf(Context *context, const Node *node) {
    const Proof *own = node->lp.columns ? node->lp.columns->proof : node->lp.stars->proof;
    if (!context->keeps.proofs || !own)
        return CCLP_OK;
    Proof *copy = proof_copy_leaf(own, node->lp.graph->n);
    TRY(check_memory(context, copy));
    const Proof old = *node->place;
    *node->place = *copy;
    *copy = old;
    proof_free(copy);
    return CCLP_OK;
}

void node_clear(Node *node) {
    if (node->lp.graph == &node->graph) /* the root borrows its LP */
        relaxation_free(&node->lp);
    graph_free(&node->graph);
    free(node->node_of);
    *node = (Node){.place = node->place};
}

void node_free(Node *node) {
    if (node)
        node_clear(node);
    free(node);
}
