/* The main job: reduce, then take turns over the parts until each is closed or time is up. */
#include "search/search.h"
#include "solve/solver.h"

#include <string.h>

static const double CHECKPOINT_SECONDS = 2;
/* Past a reach of n, no clustering that pays for a capped pair beats the anchor. */
enum { REACH_STEP = 16, MAX_REACH = 1 << 28 };

static void show_progress(const Solver *solver) {
    const double scale = solver_scale(solver);
    const double cost = (double)MIN(solver->cost, solver->start_cost) / scale + solver->offset;
    const double bound = MAX((double)solver->lower_bound / scale + solver->offset, 0);
    record_moment(solver->timeline, elapsed_seconds(solver->context), cost, bound);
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
    const char *checkpoint = solver->context->options.checkpoint;
    bool resumed = false;
    if (checkpoint && !solver->is_repeat)
        TRY(read_checkpoint(solver, checkpoint, solver->labels, &resumed));
    if (initial && resumed)
        TRY(recombine(solver->context, graph, solver->labels, initial));
    else if (initial)
        memcpy(solver->labels, initial, (size_t)graph->n * sizeof *initial);
    else if (!resumed)
        fill_identity(solver->labels, graph->n);
    /* Coarsely rounded weights could spoil a clustering that is given. */
    if (!solver->instance->weights.exact || !(initial || resumed))
        TRY(polish_clustering(solver->context, graph, 0, solver->labels));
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
        TRY(part_start(solver->context, &solver->parts[p], &reduction->parts[p], labels));
        solver->parts[p].extra_rule = solver->extra_rule;
        solver->cost -= solver->parts[p].gain;
        solver->lower_bound -= solver->parts[p].gain_limit;
    }
    return CCLP_OK;
}

static Status save(Solver *solver) {
    const double started = elapsed_seconds(solver->context);
    TRY(write_checkpoint(solver, solver->context->options.checkpoint));
    /* A slow save is followed by a long pause, so that saving takes a small share of the time. */
    solver->saved_at = started + 10 * (elapsed_seconds(solver->context) - started);
    return CCLP_OK;
}

static Status take_turns(Solver *solver, bool search) {
    for (int32_t p = 0; p < solver->reduction.part_count; p++) {
        Part *part = &solver->parts[p];
        if (part_is_closed(part) || should_stop(solver->context))
            continue;
        const Part before = *part;
        TRY(search ? part_search(solver->context, part)
                   : part_bound(solver->context, &solver->backend, part));
        solver->cost -= part->gain - before.gain;
        solver->lower_bound += before.gain_limit - part->gain_limit;
        show_progress(solver);
        if (part_is_closed(part))
            part_free_lp(part);
        if (solver->context->options.checkpoint &&
            elapsed_seconds(solver->context) > solver->saved_at + CHECKPOINT_SECONDS &&
            !should_stop(solver->context))
            TRY(save(solver));
    }
    return CCLP_OK;
}

void gather_labels(Solver *solver) {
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

static Status solve(Solver *solver, const int32_t *initial) {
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
        if (solver->saved.dual)
            TRY(resume_parts(solver));
        show_progress(solver);
    }
    while (solver->parts && solver->lower_bound < solver->cost && !should_stop(context)) {
        TRY(take_turns(solver, true));
        if (needs_new_cap(solver))
            break;
        TRY(take_turns(solver, false));
        if (needs_new_cap(solver))
            break;
    }
    if (solver->parts && context->options.checkpoint)
        TRY(save(solver));
    gather_labels(solver);
    return conclude(solver);
}

static void solver_free(Solver *solver) {
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++) {
        part_free_lp(&solver->parts[p]);
        proof_free(solver->parts[p].proof);
        free(solver->parts[p].samples);
    }
    sets_free(&solver->saved.columns);
    reduction_free(&solver->reduction);
    graph_free(&solver->rounded.graph);
    backend_close(&solver->backend);
    arena_free(&solver->arena);
    *solver = (Solver){0};
}

static bool beats_its_anchor(const Solver *solver) {
    return solver->anchor && solver->final_cost < cost_in_weights(solver, solver->anchor);
}

cclp_status cclp_solve(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                       cclp_result **result) {
    *result = NULL;
    begin_job(context);
    if (initial)
        TRY(check_labels(context, &graph->graph, initial));
    Rule *rule = NULL;
    if (context->options.rule)
        TRY(cclp_rule_load(context, context->options.rule, &rule));
    Timeline timeline = {0};
    Solver solvers[2] = {{context, graph, &graph->graph, rule, &timeline, .reach = REACH_STEP}},
           *best = solvers, *next = solvers + 1;
    Status status = solve(best, initial);
    /* Rounded weights prove only their anchor optimal, so the winner becomes the next anchor. */
    while (status == CCLP_OK && !should_stop(context) &&
           (best->is_cap_too_low || beats_its_anchor(best))) {
        solver_free(next);
        *next = (Solver){
            context,          graph,
            &graph->graph,    rule,
            &timeline,        .reach = best->reach * (best->is_cap_too_low ? REACH_STEP : 1),
            .is_repeat = true};
        status = solve(next, best->labels);
        if (status != CCLP_OK)
            break;
        /* The clustering is never worse, but a run that was cut short may have the weaker proof. */
        if (should_stop(context) && next->final_bound < best->final_bound) {
            memcpy(best->labels, next->labels, (size_t)graph->graph.n * sizeof *best->labels);
            best->final_cost = next->final_cost;
        } else {
            next = best;
            best = solvers + (best == solvers);
        }
    }
    if (status == CCLP_OK)
        status = report_solution(best, initial, result);
    if (status == CCLP_OK && context->options.report)
        status = keep_result_if(write_solve_page(best, *result), result);
    cclp_rule_free(rule);
    solver_free(best);
    solver_free(next);
    return status;
}
