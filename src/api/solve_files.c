#include "api/solve_files.h"

#include "io/output.h"
#include "io/stored/bound_file.h"
#include "io/stored/checkpoint_file.h"
#include "report/pages.h"
#include "solve/schedule.h"

#include <math.h>
#include <string.h>

static PartProof proof_of_part(const Solver *solver, int32_t p) {
    const int32_t size = solver->reduction.parts[p].n;
    if (!solver->scaled)
        return (PartProof){size, solver->parts[p].proof};
    const ScaledPart *own = &solver->scaled[p];
    return (PartProof){size, own->is_enumerated ? NULL : own->proof, &own->proved_for,
                       own->is_proved_by_cases ? own->cases : NULL, own->is_enumerated};
}

Status save_checkpoint(Context *context, const Instance *instance, const Checkpoint *checkpoint) {
    return write_checkpoint(context, instance, checkpoint, context->options.checkpoint);
}

Status write_trace(const Solver *solver) {
    OutputFile file;
    TRY(output_open(solver->context, solver->context->options.trace, &file));
    output_print(&file, "part,method,work,cost,bound,seconds\n");
    for (size_t i = 0; i < solver->trace.size; i++) {
        const TraceRow *row = &solver->trace.data[i];
        output_print(&file, "%d,%s,%lld,%.12g,%.12g,%.6f\n", row->part, method_name(row->method),
                     (long long)row->work, row->totals.cost, row->totals.bound,
                     row->totals.seconds);
    }
    return output_close(&file);
}

Status write_certificate(const Solver *solver) {
    Context *context = solver->context;
    const Reduction *reduction = &solver->reduction;
    const Problem *problem = solver->request->problem;
    BoundClaim claim = {.instance = problem->original,
                        .solved = solver->instance,
                        .cost = solver->answer.cost,
                        .labels = solver->answer.labels,
                        .merge_targets = &problem->merges.targets,
                        .merge_counts = &problem->merges.counts,
                        .resolution =
                            is_modularity(problem) ? problem->modularity.resolution : NULL,
                        .modularity_scale = problem->whole.scale};
    PartProof *parts = calloc((size_t)reduction->part_count + 1, sizeof *parts);
    TRY(check_memory(context, parts));
    if (solver->parts) {
        for (int32_t p = 0; p < reduction->part_count; p++)
            parts[p] = proof_of_part(solver, p);
        claim.atoms = reduction->atom;
        claim.nodes = reduction->node;
        claim.spare = reduction->spare.data;
        claim.spare_count = (int32_t)reduction->spare.size;
        claim.parts = parts;
        claim.part_count = reduction->part_count;
    }
    /* A bound that is not the cost is claimed as it is printed. */
    mpq_t bound, resolution;
    mpq_inits(bound, resolution, NULL);
    set_decimal(resolution, resolution_of(&context->options));
    claim.cpm_resolution = context->options.objective == OBJECTIVE_CPM ? resolution : NULL;
    set_decimal(bound, round_down(solver->answer.bound));
    claim.bound =
        mpq_equal(solver->answer.cost, solver->answer.bound) ? solver->answer.bound : bound;
    const Status status = write_bound_file(context, &claim, context->options.certificate);
    mpq_clears(bound, resolution, NULL);
    free(parts);
    return status;
}

/* Parts are independent, so a trial of the whole graph is the sum of the parts' trials of one
 * number. Returns whether any part has trials. */
static bool sum_trials(const Solver *solver, int slot, double rounded_cost, TrialRecord *record) {
    const double unit = mpq_get_d(solver->request->problem->unit) / solver_scale(solver);
    bool is_fractional = false;
    record->kept = SAMPLED_TRIALS;
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++) {
        const LastRounding *last = &solver->parts[p].last;
        if (!last->samples)
            continue;
        is_fractional = true;
        record->kept = MIN(record->kept, last->samples[slot].count);
        for (int64_t i = 0; i < record->kept; i++)
            record->costs[i] +=
                ((double)last->rounded_gain - last->samples[slot].gain[i]) * solver->parts[p].unit;
    }
    for (int64_t i = 0; i < record->kept; i++) {
        record->costs[i] = rounded_cost + record->costs[i] * unit;
        record->mean += record->costs[i] / (double)record->kept;
    }
    record->trials = record->kept;
    if (record->kept)
        find_quantiles(record->costs, record->kept, record->quantiles);
    return is_fractional;
}

Status write_report(const Solver *solver, const Result *result, const char *const *ids) {
    const Rule *extra_rule = solver->request->extra_rule;
    TrialRecord records[RULE_SLOTS];
    double *costs = calloc((size_t)RULE_SLOTS * SAMPLED_TRIALS, sizeof *costs);
    TRY(check_memory(solver->context, costs));
    SolveView view = {
        .instance = solver->request->problem->original,
        .labels = result->labels,
        .ids = ids,
        .clusters = (int32_t)cclp_result_number(result, "clusters"),
        .timeline = solver->request->timeline,
        .end = {cclp_result_number(result, "seconds"), cclp_result_number(result, "cost"),
                cclp_result_number(result, "lower_bound")},
        .trials = {records, NAMED_RULES + (extra_rule != NULL),
                   cclp_result_number(result, "lp_value"), !solver->instance->graph.is_weighted}};
    for (int slot = 0; !isnan(view.trials.lp_value) && slot < view.trials.rules; slot++) {
        const bool is_named = !extra_rule || slot < NAMED_RULES;
        records[slot] = (TrialRecord){is_named ? RULE_NAMES[slot] : extra_rule->name,
                                      .costs = costs + (ptrdiff_t)slot * SAMPLED_TRIALS};
        view.has_trials =
            sum_trials(solver, slot, cclp_result_number(result, "rounded_cost"), &records[slot]);
    }
    record_moment(solver->request->timeline, view.end.seconds, view.end.cost, view.end.bound);
    const Status status = write_solve_page(solver->context, result->figures, &view);
    free(costs);
    return status;
}
