#include "api/inner_solve.h"

#include "solve/solver.h"

#include <string.h>

void inner_start(const Context *job, InnerSolve *inner) {
    *inner = (InnerSolve){0};
    Context *run = memcpy(&inner->context, job, sizeof *job);
    run->options.certificate = run->options.report = run->options.trace = NULL;
    run->ranks.workers = 0;
    mpq_inits(inner->cost, inner->bound, NULL);
}

Status inner_solve(Context *job, InnerSolve *inner, const Instance *instance,
                   const int32_t *initial, double share) {
    Context *run = &inner->context;
    const int32_t n = instance->graph.n;
    run->time_limit = elapsed_seconds(job) + share * MAX(seconds_left(job), 0);
    Timeline timeline = {0};
    const Request request = {.problem = &inner->problem, .initial = initial, .timeline = &timeline};
    SCOPED(solver_free) Solver solver = {0};
    inner->labels = calloc(2 * (size_t)n + 1, sizeof *inner->labels);
    Status status =
        inner->labels ? problem_start(run, instance, &inner->problem) : out_of_memory(run);
    if (status == CCLP_OK && instance->weights.hard > 0) /* a first answer must keep must-links */
        status = problem_prepare_whole(run, &inner->problem);
    if (status == CCLP_OK)
        status = solver_run(run, &request, &solver);
    if (status == CCLP_OK) {
        memcpy(inner->labels, solver.answer.labels, (size_t)n * sizeof *inner->labels);
        inner->clusters = renumber_labels(inner->labels, n, inner->labels + n);
        mpq_set(inner->cost, solver.answer.cost);
        mpq_set(inner->bound, solver.answer.bound);
    }
    return status == CCLP_OK ? CCLP_OK : fail(job, status, "%s", run->error);
}

void inner_free(InnerSolve *inner) {
    if (inner->problem.original)
        problem_free(&inner->problem);
    free(inner->labels);
    mpq_clears(inner->cost, inner->bound, NULL);
}
