#include "solve/problem.h"

#include "model/constraints.h"
#include "model/cost.h"

Status problem_cost(Context *context, const Problem *problem, const int32_t *labels, mpq_t cost) {
    const Instance *original = problem->original;
    if (is_modularity(problem))
        return check_memory(context, modularity_cost(&problem->modularity, labels, cost));
    int32_t *scratch = calloc((size_t)original->graph.n + 1, sizeof *scratch);
    TRY(check_memory(context, scratch));
    find_total_cost(&original->graph, &original->weights, labels, scratch, cost);
    free(scratch);
    return CCLP_OK;
}

/* The offset is what the nodes cost as clusters, less what they cost as singletons once merged. */
static Status start_merged(Context *context, Problem *problem) {
    TRY(find_merges(context, problem->original, &problem->merges));
    const Instance *merged = problem->merges.merged;
    if (!merged)
        return CCLP_OK;
    problem->instance = merged;
    TRY(problem_cost(context, problem, problem->merges.node, problem->offset));
    mpq_t weight;
    mpq_init(weight);
    for (int32_t u = 0; u < merged->graph.n; u++)
        FOR_ARCS (arc, &merged->graph, u) {
            if (arc->to < u || true_weight(&merged->graph, &merged->weights, arc) <= 0)
                continue;
            exact_weight(&merged->graph, &merged->weights, arc, weight);
            mpq_sub(problem->offset, problem->offset, weight);
        }
    mpq_clear(weight);
    return CCLP_OK;
}

Status problem_start(Context *context, const Instance *original, bool may_merge, Problem *problem) {
    *problem = (Problem){.original = original, .instance = original};
    WholeModularity *whole = &problem->whole;
    mpq_inits(problem->offset, problem->unit, whole->scale, whole->offset, whole->unit, NULL);
    mpq_set_ui(problem->unit, 1, 1);
    TRY(check_constraints(context, original, "the graph"));
    if (context->options.objective != OBJECTIVE_MODULARITY)
        return may_merge ? start_merged(context, problem) : CCLP_OK;
    TRY(modularity_start(context, original, context->options.resolution, &problem->modularity));
    TRY(check_memory(context, modularity_in_whole_numbers(&problem->modularity, whole)));
    problem->instance = whole->instance;
    mpq_set(problem->offset, whole->offset);
    mpq_set(problem->unit, whole->unit);
    return CCLP_OK;
}

void problem_free(Problem *problem) {
    WholeModularity *whole = &problem->whole;
    merges_free(&problem->merges);
    modularity_free(&problem->modularity);
    instance_free(whole->instance);
    mpq_clears(problem->offset, problem->unit, whole->scale, whole->offset, whole->unit, NULL);
}
