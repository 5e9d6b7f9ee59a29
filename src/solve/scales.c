#include "solve/scales.h"

#include "solve/ties.h"

void allocate_scales(Solver *solver) {
    if (solver->instance->weights.are_rounded)
        solver->scaled = ARENA_NEW(&solver->arena, ScaledPart, solver->reduction.part_count);
}

void free_scales(Solver *solver) {
    for (int32_t p = 0; solver->scaled && p < solver->reduction.part_count; p++)
        scaled_part_free(&solver->scaled[p]);
    solver->scaled = NULL;
}

Status review_scale(Solver *solver, int32_t p) {
    if (!solver->scaled)
        return CCLP_OK;
    ScaledPart *scaled = &solver->scaled[p];
    if (!scaled->has_ties)
        TRY(scaled_part_review(solver->context, scaled, &solver->parts[p]));
    return scaled->has_ties ? settle_ties(solver->context, scaled, &solver->parts[p]) : CCLP_OK;
}

Status start_on_scale(Solver *solver, int32_t p, const int32_t *vertex) {
    if (!solver->scaled)
        return part_start(solver->context, &solver->parts[p]);
    TRY(scaled_part_start(solver->context, solver->graph, &solver->instance->weights, vertex,
                          &solver->reduction.parts[p], &solver->parts[p], &solver->scaled[p]));
    return review_scale(solver, p);
}

bool is_part_open(const Solver *solver, int32_t p) {
    const Part *part = &solver->parts[p];
    if (!solver->scaled || part->wants_lp_value)
        return !part->is_exhausted;
    /* A part that is closed on rounded weights may go on with finer ones. */
    return !solver->scaled[p].is_finished && (!part->is_exhausted || part_is_closed(part));
}

double cost_at_gain(const Solver *solver, int32_t p, double gain) {
    const Part *part = &solver->parts[p];
    if (!solver->scaled)
        return part_cost(part, gain);
    /* Each unlisted pair within the reference's clusters may have lost some of its repulsion. */
    const ScaledPart *scaled = &solver->scaled[p];
    const double lost = -scaled->weights.missing - (double)part->graph->repulsion * part->unit;
    return part_cost(part, gain) - (double)scaled->reference_cost.unlisted_inside * MAX(lost, 0);
}

Moment estimate_part(const Solver *solver, int32_t p) {
    const Part *part = &solver->parts[p];
    if (part->wants_lp_value)
        return (Moment){.cost = part_cost(part, part->last.lp_gain),
                        .bound = cost_at_gain(solver, p, part->lp_upper_bound)};
    Moment share = {.cost = part_cost(part, (double)part->gain),
                    .bound = cost_at_gain(solver, p, (double)part->upper_bound)};
    if (solver->scaled) {
        const ScaledPart *scaled = &solver->scaled[p];
        share.bound = MAX(share.bound, mpq_get_d(scaled->bound));
        if (scaled->is_finished)
            share.cost = mpq_get_d(scaled->cost);
    }
    return share;
}

Status settle_scales(Solver *solver) {
    Status first_failure = CCLP_OK;
    for (int32_t p = 0; solver->scaled && p < solver->reduction.part_count; p++) {
        const Status status =
            scaled_part_settle(solver->context, &solver->scaled[p], &solver->parts[p]);
        if (first_failure == CCLP_OK)
            first_failure = status;
    }
    return first_failure;
}

const int32_t *best_labels_of(const Solver *solver, int32_t p) {
    return solver->scaled ? solver->scaled[p].labels : solver->parts[p].labels;
}

void add_up_bounds(const Solver *solver, mpq_t bound) {
    if (solver->scaled) {
        mpq_set_ui(bound, 0, 1);
        for (int32_t p = 0; p < solver->reduction.part_count; p++)
            mpq_add(bound, bound, solver->scaled[p].bound);
        return;
    }
    int64_t units = solver->reduction.singleton_cost;
    for (int32_t p = 0; p < solver->reduction.part_count; p++)
        units -= solver->parts[p].upper_bound;
    unscale(&solver->instance->weights, units, bound);
}
