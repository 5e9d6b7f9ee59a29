#include "solve/answer.h"

#include "model/constraints.h"
#include "model/quotas.h"
#include "search/first.h"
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
static Status search_real_graph(Solver *solver, const RealGraph *real) {
    Context *context = solver->context;
    const Problem *problem = solver->request->problem;
    const int64_t max_rounds =
                      context->options.max_rounds ? context->options.max_rounds : INT32_MAX,
                  rounds =
                      problem->whole.is_coarse ? max_rounds : MIN(max_rounds, ROUNDS_BEFORE_SOLVER);
    Part whole = {.graph = solver->graph,
                  .true_weights = real,
                  .backend = &solver->backend,
                  .allowed = solver->allowed & REAL_SEARCHES,
                  .labels = solver->labels,
                  .upper_bound = INT64_MAX,
                  .lp_upper_bound = 0x1p62};
    while (whole.allowed && whole.round < rounds && !should_stop(context)) {
        TRY(part_take_turn(context, &whole));
        const double cost_before = mpq_get_d(solver->answer.cost);
        TRY(offer_own_labels(solver));
        const Moment now = {elapsed_seconds(context), mpq_get_d(solver->answer.cost),
                            MAX(users_cost(problem, 0) - 1e-9, 0)};
        show_progress(solver, now);
        TRY(trace_turn(solver, 0, whole.last_method, whole.last_work, now));
        if (now.cost < cost_before)
            solver->found_by = method_name(whole.last_method);
        if (problem->whole.is_coarse && solver->request->save)
            TRY(save_checkpoint_of(solver));
    }
    solver->is_out_of_rounds = problem->whole.is_coarse && whole.round >= rounds;
    return CCLP_OK;
}

Status search_modularity(Solver *solver) {
    RealGraph real;
    Status status = problem_real_graph(solver->context, solver->request->problem, &real);
    if (status == CCLP_OK)
        status = search_real_graph(solver, &real);
    arena_free(&real.arena);
    return status;
}

void labels_of_nodes(const Solver *solver, const int32_t *labels, int32_t *of_nodes) {
    const Problem *problem = solver->request->problem;
    for (int32_t u = 0; u < problem->original->graph.n; u++)
        of_nodes[solver_vertex(problem, u)] = labels[u];
    for (int32_t node = 0; node < solver->graph->n; node++)
        solver->scratch[of_nodes[node]] = node;
    for (int32_t node = 0; node < solver->graph->n; node++)
        of_nodes[node] = solver->scratch[of_nodes[node]];
}

/* Offers the initial clustering as the answer. Sets `*usable` to its labels of the nodes, or NULL.
 */
static Status take_initial(Solver *solver, const int32_t **usable) {
    const int32_t *initial = solver->request->initial;
    const Instance *original = solver->request->problem->original;
    int64_t broken = 0;
    if (initial) {
        TRY(check_memory(solver->context, count_misfits(&original->graph, initial, &broken)));
        broken += count_broken_constraints(original, initial);
    }
    if (broken)
        warn(solver->context, "the initial clustering breaks %lld constraints, and is not used",
             (long long)broken);
    *usable = initial && !broken ? solver->spare_labels : NULL;
    if (!*usable)
        return CCLP_OK;
    labels_of_nodes(solver, initial, solver->spare_labels);
    return offer_answer(solver, initial);
}

Status find_first_clustering(Solver *solver) {
    Context *context = solver->context;
    const Checkpoint *saved = solver->request->saved;
    const int32_t *initial = NULL;
    TRY(take_initial(solver, &initial));
    if (saved)
        TRY(check_memory(context, enforce_quotas(solver->graph, saved->labels)));
    const int32_t *given[] = {saved ? saved->labels : NULL, initial};
    RealGraph real;
    Status status = problem_real_graph(context, solver->request->problem, &real);
    int best = -1;
    if (status == CCLP_OK)
        status = first_clustering(context, &real, given, COUNT_OF(given), solver->labels, &best);
    arena_free(&real.arena);
    TRY(status);
    static const char *const ORIGINS[] = {"checkpoint", "initial"};
    solver->found_by = best < 0 ? "descent" : ORIGINS[best];
    return offer_own_labels(solver);
}

Status settle_answer(Solver *solver) {
    const Problem *problem = solver->request->problem;
    if (solver->parts) /* nothing else changes the labels without offering them */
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
