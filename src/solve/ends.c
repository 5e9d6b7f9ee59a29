#include "solve/ends.h"

#include "model/constraints.h"
#include "search/levels.h"
#include "search/search.h"
#include "solve/resume.h"
#include "solve/schedule.h"

#include <math.h>
#include <string.h>

/* Rounds of search on modularity's true weights, before whole numbers that are close take over. */
enum { ROUNDS_BEFORE_SOLVER = 5 };

void show_progress(const Solver *solver, Moment now) {
    record_moment(solver->request->timeline, now.seconds, now.cost, now.bound);
    report_progress(solver->context, "cost %.12g  bound %.12g  gap %.3f%%", now.cost, now.bound,
                    now.cost > 0 ? 100 * (now.cost - now.bound) / now.cost : 0);
}

Status trace_turn(Solver *solver, int32_t part, MethodId method, int64_t work, Moment totals) {
    const TraceRow row = {part, method, work, totals};
    return check_memory(solver->context,
                        !solver->context->options.trace || VECTOR_PUSH(solver->trace, row));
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

/* Where whole numbers cannot hold the weights, the whole graph is one part that is only searched.
 */
static Status search_modularity(Solver *solver, const RealGraph *real) {
    Context *context = solver->context;
    const Problem *problem = solver->request->problem;
    const int64_t max_rounds =
                      context->options.max_rounds ? context->options.max_rounds : INT32_MAX,
                  rounds =
                      problem->whole.is_coarse ? max_rounds : MIN(max_rounds, ROUNDS_BEFORE_SOLVER);
    Part whole = {.graph = solver->graph,
                  .true_weights = real,
                  .backend = &solver->backend,
                  .allowed = solver->allowed & METHOD_BIT(LEVELS),
                  .labels = solver->labels,
                  .gain_limit = INT64_MAX,
                  .relaxed_limit = 0x1p62};
    while (whole.allowed && whole.round < rounds && !should_stop(context)) {
        TRY(part_take_turn(context, &whole));
        TRY(offer_own_labels(solver));
        const Moment now = {elapsed_seconds(context), mpq_get_d(solver->answer.cost),
                            MAX(users_cost(problem, 0) - 1e-9, 0)};
        show_progress(solver, now);
        TRY(trace_turn(solver, 0, LEVELS, whole.last_work, now));
        solver->found_by = "annealing";
        if (problem->whole.is_coarse && solver->request->save)
            TRY(save_checkpoint_of(solver));
    }
    solver->is_out_of_rounds = problem->whole.is_coarse && whole.round >= rounds;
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
    if (status == CCLP_OK && is_modularity(problem) && !problem->whole.is_exact)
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
    /* A merged node takes the cluster of just one of its vertices, so the initial clustering might
     * come to break a cannot-link. With those it is only crossed with a fresh start, below. */
    const bool has_cannot_links = problem->original->weights.hard > 0;
    const int32_t *given = saved ? saved : has_cannot_links ? NULL : initial;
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
