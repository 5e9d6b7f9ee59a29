#include "solve/anchors.h"

#include <string.h>

static bool beats_its_anchor(const Solver *solver) {
    return solver->anchor && solver->final_cost < cost_in_weights(solver, solver->anchor);
}

static Solver new_solver(Context *context, const Request *request) {
    return (Solver){.context = context,
                    .instance = request->instance,
                    .graph = &request->instance->graph,
                    .request = request,
                    .reach = REACH_STEP};
}

Status solve_instance(Context *context, const Request *request, Solvers *solvers) {
    *solvers = (Solvers){.runs = {new_solver(context, request)}, .best = solvers->runs};
    TRY(solver_run(solvers->best, request->initial));
    for (Solver *best = solvers->best;
         !should_stop(context) && (best->is_cap_too_low || beats_its_anchor(best));
         best = solvers->best) {
        Solver *next = solvers->runs + (best == solvers->runs);
        solver_free(next);
        *next = new_solver(context, request);
        next->reach = best->reach * (best->is_cap_too_low ? REACH_STEP : 1);
        next->is_repeat = true;
        next->found_by = best->found_by;
        TRY(solver_run(next, best->labels));
        /* The clustering is never worse, but a run that was cut short may have the weaker proof. */
        if (should_stop(context) && next->final_bound < best->final_bound) {
            memcpy(best->labels, next->labels, (size_t)best->graph->n * sizeof *best->labels);
            best->final_cost = next->final_cost;
            best->found_by = next->found_by;
        } else {
            solvers->best = next;
        }
    }
    return CCLP_OK;
}

void solvers_free(Solvers *solvers) {
    solver_free(&solvers->runs[0]);
    solver_free(&solvers->runs[1]);
}
