#include "solve/ends.h"

#include "model/constraints.h"
#include "search/levels.h"
#include "search/search.h"

#include <math.h>
#include <string.h>

/* The search for modularity on its true weights: sweeps in the first round, which double up to a
 * limit, and the rounds before whole numbers that are not exact take over. */
enum { FIRST_SWEEPS = 30, LAST_DOUBLING = 8, ROUNDS_BEFORE_SOLVER = 8 };

void show_progress(const Solver *solver, double cost, double bound) {
    record_moment(solver->request->timeline, elapsed_seconds(solver->context), cost, bound);
    report_progress(solver->context, "cost %.12g  bound %.12g  gap %.3f%%", cost, bound,
                    cost > 0 ? 100 * (cost - bound) / cost : 0);
}

/* Takes over `labels`, of the user's vertices, unless the answer is better. */
static Status offer_answer(Solver *solver, const int32_t *labels) {
    const Problem *problem = solver->request->problem;
    mpq_t cost;
    mpq_init(cost);
    const Status status = problem_cost(solver->context, problem, labels, cost);
    if (status == CCLP_OK && (!solver->has_labels || mpq_cmp(cost, solver->answer.cost) <= 0)) {
        mpq_set(solver->answer.cost, cost);
        memcpy(solver->answer.labels, labels, (size_t)problem->original->graph.n * sizeof *labels);
        solver->has_labels = true;
    }
    mpq_clear(cost);
    return status;
}

static Status offer_own_labels(Solver *solver) {
    const Problem *problem = solver->request->problem;
    int32_t *labels = calloc((size_t)problem->original->graph.n + 1, sizeof *labels);
    TRY(check_memory(solver->context, labels));
    for (int32_t u = 0; u < problem->original->graph.n; u++)
        labels[u] = solver->labels[solver_vertex(problem, u)];
    const Status status = offer_answer(solver, labels);
    free(labels);
    return status;
}

static Status save_labels(Solver *solver) {
    Checkpoint checkpoint;
    Status status =
        check_memory(solver->context, checkpoint_allocate(&checkpoint, solver->graph->n));
    if (status == CCLP_OK) {
        memcpy(checkpoint.labels, solver->labels,
               (size_t)solver->graph->n * sizeof *solver->labels);
        status = solver->request->save(solver->context, solver->instance, &checkpoint);
    }
    checkpoint_free(&checkpoint);
    return status;
}

static Status search_modularity(Solver *solver, const RealGraph *real) {
    Context *context = solver->context;
    const Problem *problem = solver->request->problem;
    const int64_t rounds =
        problem->whole.is_coarse
            ? (context->options.max_rounds ? context->options.max_rounds : INT32_MAX)
            : ROUNDS_BEFORE_SOLVER;
    for (uint32_t round = 0; round < rounds && !should_stop(context); round++) {
        TRY(offer_own_labels(solver));
        show_progress(solver, mpq_get_d(solver->answer.cost),
                      MAX(users_cost(problem, 0) - 1e-9, 0));
        TRY(improve_by_levels(context, real, round,
                              FIRST_SWEEPS * real_sweep_work(real) << MIN(round, LAST_DOUBLING),
                              solver->labels));
        solver->found_by = "annealing";
        if (problem->whole.is_coarse && solver->request->save)
            TRY(save_labels(solver));
    }
    solver->is_out_of_rounds = problem->whole.is_coarse;
    return CCLP_OK;
}

static Status search_true_weights(Solver *solver, bool is_given) {
    const Problem *problem = solver->request->problem;
    RealGraph real;
    Status status = check_memory(
        solver->context, is_modularity(problem)
                             ? modularity_real_graph(&problem->modularity, &real)
                             : real_graph_of(&real, solver->graph, &solver->instance->weights));
    if (status == CCLP_OK && !is_given)
        status = start_by_levels(solver->context, &real, solver->labels);
    if (status == CCLP_OK && is_modularity(problem))
        status = search_modularity(solver, &real);
    arena_free(&real.arena);
    return status;
}

/* A node takes the cluster of one of its vertices. Returns NULL if there is no start to use. */
static const int32_t *initial_for_nodes(Solver *solver, int32_t *name) {
    const Problem *problem = solver->request->problem;
    const int32_t *initial = solver->request->initial;
    if (!initial)
        return NULL;
    const int64_t broken = count_broken_constraints(problem->original, initial);
    if (broken) {
        note(solver->context,
             "warning: the initial clustering breaks %lld constraints, and is not used",
             (long long)broken);
        return NULL;
    }
    if (!problem->merges.merged)
        return initial;
    for (int32_t u = 0; u < problem->original->graph.n; u++)
        solver->spare_labels[solver_vertex(problem, u)] = initial[u];
    for (int32_t node = 0; node < solver->graph->n; node++)
        name[solver->spare_labels[node]] = node;
    for (int32_t node = 0; node < solver->graph->n; node++)
        solver->spare_labels[node] = name[solver->spare_labels[node]];
    return solver->spare_labels;
}

Status find_first_clustering(Solver *solver) {
    const Graph *graph = solver->graph;
    const Problem *problem = solver->request->problem;
    const int32_t *initial = initial_for_nodes(solver, solver->answer.labels),
                  *saved = solver->request->saved ? solver->request->saved->labels : NULL;
    /* Merged nodes could take a start across a cannot-link, which only a fresh one is sure to keep.
     */
    const int32_t *given = saved ? saved : problem->original->weights.hard > 0 ? NULL : initial;
    if (initial)
        TRY(offer_answer(solver, solver->request->initial));
    if (given)
        memcpy(solver->labels, given, (size_t)graph->n * sizeof *given);
    else
        fill_identity(solver->labels, graph->n);
    solver->found_by = saved ? "checkpoint" : given ? "initial" : "descent";
    if (graph->is_weighted && (!given || is_modularity(problem)))
        TRY(search_true_weights(solver, given));
    /* Coarsely rounded weights could spoil a clustering. */
    const bool is_exact =
        is_modularity(problem) ? problem->whole.is_exact : !solver->instance->weights.are_rounded;
    if (is_exact && initial && initial != given)
        TRY(recombine(solver->context, graph, solver->labels, initial));
    else if (is_exact && (given || !graph->is_weighted))
        TRY(polish_clustering(solver->context, graph, solver->labels));
    if (is_exact && given &&
        clustering_gain(graph, solver->labels, solver->scratch) >
            clustering_gain(graph, given, solver->scratch))
        solver->found_by = "descent";
    return offer_own_labels(solver);
}

Status settle_answer(Solver *solver) {
    const Problem *problem = solver->request->problem;
    TRY(offer_own_labels(solver));
    mpq_ptr bound = solver->answer.bound;
    mpq_mul(bound, solver->bound, problem->unit);
    mpq_add(bound, bound, problem->offset);
    if (mpq_sgn(bound) < 0)
        mpq_set_ui(bound, 0, 1);
    if (mpq_cmp(bound, solver->answer.cost) <= 0)
        return CCLP_OK;
    solver->has_labels = false;
    return fail(solver->context, CCLP_ERROR_SOLVER, "internal error: cost %.17g with bound %.17g",
                mpq_get_d(solver->answer.cost), mpq_get_d(bound));
}
