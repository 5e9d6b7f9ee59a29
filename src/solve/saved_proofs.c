#include "solve/resume.h"

#include "verify/bound/tree.h"

#include <math.h>

static Status check_leaf(Context *context, const Graph *graph, Proof *leaf) {
    json_t *object = leaf->text ? json_loads(leaf->text, 0, NULL) : NULL;
    Checker checker = {context, "the checkpoint"};
    Wide upper_bound = 0;
    const Status status = check_proof(&checker, graph, object, &upper_bound);
    json_decref(object);
    leaf->least_cost =
        is_over(&checker) ? -INFINITY : (double)(graph->singleton_cost - upper_bound);
    return status;
}

static Status check_tree(Context *context, const Graph *graph, Proof *proof, int32_t *map);

static Status check_child(Context *context, const Graph *graph, const Proof *branch, bool is_apart,
                          int32_t *map) {
    Proof *own = is_apart ? branch->apart : branch->together;
    Graph child;
    const Status status =
        graph_branch(&child, graph, branch->u, branch->v, is_apart ? branch->penalty : 0, map)
            ? check_tree(context, &child, own, map)
            : out_of_memory(context);
    graph_free(&child);
    return status;
}

/* Sets every `least_cost`. Unlike gains, costs are the same in a branch as in the whole. */
static Status check_tree(Context *context, const Graph *graph, Proof *proof, int32_t *map) {
    if (!proof->together)
        return check_leaf(context, graph, proof);
    proof->least_cost = -INFINITY;
    if (proof->u < 0 || proof->u >= proof->v || proof->v >= graph->n ||
        !find_arc(graph, proof->u, proof->v) || proof->penalty <= 0 ||
        proof->penalty > max_penalty(graph))
        return CCLP_OK;
    TRY(check_child(context, graph, proof, false, map));
    TRY(check_child(context, graph, proof, true, map));
    proof->least_cost = MIN(proof->together->least_cost, proof->apart->least_cost);
    return CCLP_OK;
}

/* Whether its upper bound holds for the LP too, to within the unit that the check rounds off. */
static bool is_plain_dual(const Proof *proof) {
    json_t *object = proof->text && !proof->together ? json_loads(proof->text, 0, NULL) : NULL;
    const bool is_plain = json_object_get(object, "duals") && !json_object_get(object, "cuts");
    json_decref(object);
    return is_plain;
}

Status resume_proof(Context *context, Part *part, const Proof *saved) {
    Proof *proof = proof_copy(saved, part->graph->n);
    int32_t *map = calloc((size_t)part->graph->n, sizeof *map);
    Status status =
        proof && map ? check_tree(context, part->graph, proof, map) : out_of_memory(context);
    free(map);
    const bool holds = status == CCLP_OK && isfinite(proof->least_cost);
    if (holds)
        status = part_offer_upper_bound(
            context, part, (double)part->graph->singleton_cost - proof->least_cost, proof);
    if (holds && part->wants_lp_value && is_plain_dual(proof))
        part->lp_upper_bound =
            MIN(part->lp_upper_bound, (double)part->graph->singleton_cost - proof->least_cost + 1);
    const bool is_kept = holds && proof->together;
    proof_free(is_kept ? part->saved_tree : proof);
    if (is_kept)
        part->saved_tree = proof;
    return status;
}
