
#include "solve/solver.h"

#include "search/search.h"
#include "solve/resume.h"
#include "solve/schedule.h"

#include <inttypes.h>
#include <string.h>

static const double CHECKPOINT_SECONDS = 2;

static void show_progress(const Solver *solver) {
    const double scale = solver_scale(solver);
    const double cost = (double)MIN(solver->cost, solver->start_cost) / scale + solver->offset;
    const double bound = MAX((double)solver->lower_bound / scale + solver->offset, 0);
    record_moment(solver->request->timeline, elapsed_seconds(solver->context), cost, bound);
    report_progress(solver->context, "cost %.12g  bound %.12g  gap %.3f%%", cost, bound,
                    cost > 0 ? 100 * (cost - bound) / cost : 0);
}

static Status set_anchor(Solver *solver, const int32_t *labels) {
    solver->anchor = ARENA_COPY(&solver->arena, labels, solver->graph->n);
    const bool rounded =
        solver->anchor && round_for_anchor(solver->graph, &solver->instance->weights, labels,
                                           solver->reach, solver->scratch, &solver->rounded);
    solver->graph = &solver->rounded.graph;
    return check_memory(solver->context, rounded);
}

static Status start_clustering(Solver *solver, const int32_t *initial) {
    const Graph *graph = solver->graph;
    const bool resumed = solver->request->saved && !solver->is_repeat;
    if (resumed)
        memcpy(solver->labels, solver->request->saved->labels, (size_t)graph->n * sizeof *initial);
    if (initial && resumed)
        TRY(recombine(solver->context, graph, solver->labels, initial));
    else if (initial)
        memcpy(solver->labels, initial, (size_t)graph->n * sizeof *initial);
    else if (!resumed)
        fill_identity(solver->labels, graph->n);
    const int64_t given_gain = clustering_gain(graph, solver->labels, solver->scratch);
    /* Coarsely rounded weights could spoil a clustering that is given. */
    if (!solver->instance->weights.exact || !(initial || resumed))
        TRY(polish_clustering(solver->context, graph, 0, solver->labels));
    if (clustering_gain(graph, solver->labels, solver->scratch) > given_gain ||
        !(initial || resumed))
        solver->found_by = "descent";
    else if (!solver->is_repeat)
        solver->found_by = initial ? "initial" : "checkpoint";
    if (solver->instance->weights.exact) {
        TRY(set_anchor(solver, solver->labels));
        graph = solver->graph;
    }
    solver->cost = solver->start_cost =
        graph->singleton_cost - clustering_gain(graph, solver->labels, solver->scratch);
    if (solver->anchor)
        solver->offset =
            bound_by_anchor(&solver->instance->graph, &solver->instance->weights, solver->anchor,
                            &solver->rounded, solver->cost, solver->scratch) -
            (double)solver->cost / solver->rounded.scale;
    show_progress(solver);
    return CCLP_OK;
}

static Status start_parts(Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    solver->parts = ARENA_NEW(&solver->arena, Part, reduction->part_count);
    TRY(check_memory(solver->context, solver->parts));
    for (int32_t u = 0; u < solver->graph->n; u++) {
        solver->node_labels[reduction->node[u]] = solver->labels[u];
        solver->scratch[u] = -1;
    }
    solver->cost = solver->lower_bound = reduction->singleton_cost;
    for (int32_t p = 0; p < reduction->part_count; p++) {
        /* Names each cluster after its first node in the part. */
        int32_t *labels = solver->node_labels + reduction->first[p];
        for (int32_t u = 0; u < reduction->parts[p].n; u++) {
            int32_t *first = &solver->scratch[labels[u]];
            *first = *first < reduction->first[p] ? reduction->first[p] + u : *first;
            labels[u] = *first - reduction->first[p];
        }
        solver->parts[p] = (Part){.graph = &reduction->parts[p],
                                  .backend = &solver->backend,
                                  .extra_rule = solver->request->extra_rule,
                                  .labels = labels};
        TRY(part_start(solver->context, &solver->parts[p]));
        solver->cost -= solver->parts[p].gain;
        solver->lower_bound -= solver->parts[p].gain_limit;
    }
    return CCLP_OK;
}

/* Makes `labels` the best clustering so far. */
static void gather_labels(Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    if (!solver->parts || solver->cost > solver->start_cost)
        return;
    for (int32_t p = 0; p <= reduction->part_count; p++)
        for (int32_t node = reduction->first[p]; node < reduction->first[p + 1]; node++)
            solver->scratch[node] =
                p < reduction->part_count ? reduction->first[p] + solver->node_labels[node] : node;
    for (int32_t u = 0; u < solver->graph->n; u++)
        solver->labels[u] = solver->scratch[reduction->node[u]];
}

static Status save(Solver *solver) {
    const double started = elapsed_seconds(solver->context);
    gather_labels(solver);
    Checkpoint checkpoint;
    Status status = take_checkpoint(solver, &checkpoint);
    if (status == CCLP_OK)
        status = solver->request->save(solver->context, solver->instance, &checkpoint);
    checkpoint_free(&checkpoint);
    /* A slow save is followed by a long pause, so that saving takes a small share of the time. */
    solver->saved_at = started + 10 * (elapsed_seconds(solver->context) - started);
    return status;
}

static Status take_turns(Solver *solver, Turn turn) {
    for (int32_t p = 0; p < solver->reduction.part_count; p++) {
        Part *part = &solver->parts[p];
        if (part_is_closed(part) || should_stop(solver->context))
            continue;
        const Part before = *part;
        TRY(part_take_turn(solver->context, part, turn));
        if (part->gain > before.gain)
            solver->found_by = part->found_by;
        solver->cost -= part->gain - before.gain;
        solver->lower_bound += before.gain_limit - part->gain_limit;
        show_progress(solver);
        if (solver->request->save &&
            elapsed_seconds(solver->context) > solver->saved_at + CHECKPOINT_SECONDS &&
            !should_stop(solver->context))
            TRY(save(solver));
    }
    return CCLP_OK;
}

double cost_in_weights(const Solver *solver, const int32_t *labels) {
    return true_cost(&solver->instance->graph, &solver->instance->weights, labels, solver->scratch)
        .total;
}

/* Whether the best clustering shows the cap to be too low, or needlessly high. */
static bool needs_new_cap(Solver *solver) {
    if (!solver->anchor)
        return false;
    gather_labels(solver);
    const Instance *instance = solver->instance;
    const double dearest =
        dearest_vertex(&instance->graph, &instance->weights, solver->labels, solver->scratch);
    solver->is_cap_too_low = dearest > solver->rounded.cap && solver->reach < MAX_REACH;
    return solver->is_cap_too_low ||
           (dearest * solver->reach < solver->rounded.cap / REACH_STEP &&
            cost_in_weights(solver, solver->labels) < cost_in_weights(solver, solver->anchor));
}

static Status conclude(Solver *solver) {
    Context *context = solver->context;
    const Instance *instance = solver->instance;
    const Graph *graph = solver->graph;
    const int64_t whole_cost =
        graph->singleton_cost - clustering_gain(graph, solver->labels, solver->scratch);
    if (whole_cost != MIN(solver->cost, solver->start_cost) || solver->lower_bound > whole_cost)
        return fail(context, CCLP_ERROR_SOLVER,
                    "internal error: cost %" PRId64 " with bound %" PRId64, whole_cost,
                    solver->lower_bound);
    if (solver->anchor &&
        cost_in_weights(solver, solver->anchor) <= cost_in_weights(solver, solver->labels))
        memcpy(solver->labels, solver->anchor, (size_t)graph->n * sizeof *solver->labels);
    solver->final_cost = cost_in_weights(solver, solver->labels);
    solver->final_bound =
        solver->anchor ? bound_by_anchor(&instance->graph, &instance->weights, solver->anchor,
                                         &solver->rounded, solver->lower_bound, solver->scratch)
                       : (double)solver->lower_bound / instance->weights.scale;
    return CCLP_OK;
}

Status solver_run(Solver *solver, const int32_t *initial) {
    Context *context = solver->context;
    const int32_t n = solver->graph->n;
    solver->labels = ARENA_NEW(&solver->arena, int32_t, n);
    solver->node_labels = ARENA_NEW(&solver->arena, int32_t, n);
    solver->scratch = ARENA_NEW(&solver->arena, int32_t, n);
    TRY(check_memory(context, !solver->arena.failed));
    TRY(backend_open(context, (BackendChoice)context->options.backend, &solver->backend));
    TRY(start_clustering(solver, initial));
    if (!should_stop(context))
        TRY(reduce_graph(context, solver->graph, solver->graph->is_weighted ? NULL : solver->labels,
                         &solver->reduction));
    if (!should_stop(context)) {
        TRY(start_parts(solver));
        if (solver->request->saved && !solver->is_repeat)
            TRY(resume_parts(solver, solver->request->saved));
        show_progress(solver);
    }
    while (solver->parts && solver->lower_bound < solver->cost && !should_stop(context)) {
        TRY(take_turns(solver, TURN_SEARCH));
        if (needs_new_cap(solver))
            break;
        TRY(take_turns(solver, TURN_BOUND));
        if (needs_new_cap(solver))
            break;
    }
    if (solver->parts && solver->request->save)
        TRY(save(solver));
    gather_labels(solver);
    return conclude(solver);
}

void solver_free(Solver *solver) {
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++)
        part_free(&solver->parts[p]);
    reduction_free(&solver->reduction);
    graph_free(&solver->rounded.graph);
    backend_close(&solver->backend);
    arena_free(&solver->arena);
    *solver = (Solver){0};
}
