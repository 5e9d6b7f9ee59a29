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
    ExactSum sum;
    sum_start(&sum);
    for (int32_t u = 0; u < merged->graph.n; u++)
        FOR_ARCS (arc, &merged->graph, u) {
            if (arc->to > u && true_weight(&merged->graph, &merged->weights, arc) > 0)
                sum_add_weight(&sum, &merged->graph, &merged->weights, arc);
        }
    mpq_t positive;
    mpq_init(positive);
    sum_finish(&sum, positive);
    mpq_sub(problem->offset, problem->offset, positive);
    mpq_clear(positive);
    return CCLP_OK;
}

Status problem_start(Context *context, const Instance *original, Problem *problem) {
    *problem = (Problem){.original = original, .instance = original};
    WholeModularity *whole = &problem->whole;
    mpq_inits(problem->offset, problem->unit, whole->scale, whole->offset, whole->unit, NULL);
    mpq_set_ui(problem->unit, 1, 1);
    TRY(check_constraints(context, original, "the graph"));
    if (context->options.objective == OBJECTIVE_MODULARITY)
        TRY(modularity_start(context, original, resolution_of(&context->options),
                             &problem->modularity));
    return CCLP_OK;
}

Status problem_prepare(Context *context, Problem *problem) {
    if (problem->is_prepared || should_stop(context))
        return CCLP_OK;
    problem->is_prepared = true;
    if (!is_modularity(problem))
        return start_merged(context, problem);
    WholeModularity *whole = &problem->whole;
    const Phase outer = enter_phase(context, PHASE_REDUCTION);
    const bool allocated = modularity_in_whole_numbers(context, &problem->modularity, whole);
    (void)enter_phase(context, outer);
    if (allocated && whole->instance) {
        problem->instance = whole->instance;
        mpq_set(problem->offset, whole->offset);
        mpq_set(problem->unit, whole->unit);
    }
    return check_memory(context, allocated);
}

Status problem_prepare_whole(Context *context, Problem *problem) {
    context->is_deaf = true;
    const Status status = problem_prepare(context, problem);
    context->is_deaf = false;
    return status;
}

Status problem_real_graph(Context *context, const Problem *problem, RealGraph *real) {
    const Instance *instance = problem->instance;
    const int threads = thread_count(context);
    return check_memory(context,
                        is_modularity(problem)
                            ? modularity_real_graph(&problem->modularity, threads, real)
                            : real_graph_of(real, &instance->graph,
                                            instance->graph.is_weighted ? &instance->weights : NULL,
                                            threads));
}

void problem_free(Problem *problem) {
    WholeModularity *whole = &problem->whole;
    merges_free(&problem->merges);
    modularity_free(&problem->modularity);
    instance_free(whole->instance);
    mpq_clears(problem->offset, problem->unit, whole->scale, whole->offset, whole->unit, NULL);
}
