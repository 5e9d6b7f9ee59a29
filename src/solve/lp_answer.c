#include "solve/lp_answer.h"

#include "solve/scales.h"
#include <math.h>

/* Whole numbers that are rounded can leave a part's LP solved, and the user's this far from it. */
static const double CONVERGED_SHARE = 1e-6;

static SolutionState state_of_part(const Part *part) {
    if (part_is_closed(part))
        return SOLUTION_OPTIMAL;
    if (part->is_priced_out)
        return SOLUTION_PRICED_OUT;
    return part->last.solution.sets.size ? SOLUTION_UNFINISHED : SOLUTION_CLUSTERING;
}

/* A part whose LP has nothing better than its clustering has that as its solution. */
static bool add_part(const Part *part, const int32_t *vertex_of, SetList *z) {
    if (part->last.solution.sets.size)
        return sets_append(z, &part->last.solution, vertex_of);
    SCOPED(sets_free) SetList clusters = {0};
    return sets_add_clustering(&clusters, part->labels, part->graph->n) &&
           sets_append(z, &clusters, vertex_of);
}

static Status gather_parts(const Solver *solver, LpAnswer *answer) {
    const Reduction *reduction = &solver->reduction;
    int32_t *vertex_of = solver->scratch;
    for (int32_t u = 0; u < solver->graph->n; u++)
        vertex_of[reduction->node[u]] = u;
    answer->state = SOLUTION_OPTIMAL;
    double bound = base_cost(solver);
    for (int32_t p = 0; p < reduction->part_count; p++) {
        const Part *part = &solver->parts[p];
        TRY(check_memory(solver->context,
                         add_part(part, vertex_of + reduction->first[p], &answer->z)));
        answer->state = MAX(answer->state, state_of_part(part));
        bound += cost_at_gain(solver, p, part->lp_upper_bound);
    }
    /* Rounding down keeps the errors of these sums, and of printing, from lifting the bound. */
    answer->bound = solver->scaled ? bound - 1e-9 * solver->start_cost
                                   : floor(bound * 1e4) / 1e4 / solver_scale(solver);
    answer->bound = MAX(answer->bound, 0);
    return CCLP_OK;
}

Status gather_lp_answer(const Solver *solver, LpAnswer *answer) {
    *answer = (LpAnswer){.state = SOLUTION_CLUSTERING};
    TRY(solver->parts
            ? gather_parts(solver, answer)
            : check_memory(solver->context,
                           sets_add_clustering(&answer->z, solver->labels, solver->graph->n)));
    TRY(check_memory(solver->context, fractional_cost(solver->graph, &solver->instance->weights,
                                                      &answer->z, &answer->value)));
    if (solver->scaled && answer->value - answer->bound > CONVERGED_SHARE * answer->value)
        answer->state = MAX(answer->state, SOLUTION_PRICED_OUT);
    return CCLP_OK;
}
