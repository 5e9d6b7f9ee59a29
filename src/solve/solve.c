/* The main job: reduce, then take turns over the parts until each is closed or time is up. */
#include "model/instance.h"
#include "model/result.h"
#include "search/search.h"
#include "solve/solver.h"

#include <inttypes.h>
#include <string.h>

static const double CHECKPOINT_SECONDS = 2;

static void show_progress(const Solver *solver) {
    const int64_t cost = MIN(solver->cost, solver->start_cost);
    report_progress(solver->context, "cost %" PRId64 "  bound %" PRId64 "  gap %.3f%%", cost,
                    solver->lower_bound,
                    100.0 * (double)(cost - solver->lower_bound) / (double)MAX(cost, 1));
}

static Status start_clustering(Solver *solver, const int32_t *initial) {
    const Graph *graph = solver->graph;
    const char *checkpoint = solver->context->options.checkpoint;
    bool resumed = false;
    if (checkpoint)
        TRY(read_checkpoint(solver, checkpoint, solver->labels, &resumed));
    if (initial && resumed)
        TRY(recombine(solver->context, graph, solver->labels, initial));
    else if (initial)
        memcpy(solver->labels, initial, (size_t)graph->n * sizeof *initial);
    else if (!resumed)
        fill_identity(solver->labels, graph->n);
    TRY(polish_clustering(solver->context, graph, 0, solver->labels));
    solver->cost = solver->start_cost =
        graph->singleton_cost - clustering_gain(graph, solver->labels, solver->scratch);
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

static Status take_turns(Solver *solver, bool search, bool *any_left) {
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
        if (!part_is_closed(part))
            *any_left = true;
        else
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

static Status report(Solver *solver, const int32_t *initial, Result **result) {
    Context *context = solver->context;
    const Graph *graph = solver->graph;
    const int64_t base = solver->parts ? solver->reduction.singleton_cost : solver->start_cost;
    double lp_value = (double)base;
    json_int_t rounded = base, polished = base, trials = 0, branch_nodes = 0;
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++) {
        lp_value -= solver->parts[p].lp_gain;
        rounded -= solver->parts[p].rounded_gain;
        polished -= solver->parts[p].polished_gain;
        trials += solver->parts[p].trials;
        branch_nodes += solver->parts[p].nodes;
    }
    gather_labels(solver);
    const int32_t clusters = renumber_labels(solver->labels, graph->n, solver->scratch);
    const int64_t cost =
        graph->singleton_cost - clustering_gain(graph, solver->labels, solver->scratch);
    if (cost != MIN(solver->cost, solver->start_cost) || solver->lower_bound > cost)
        return fail(context, CCLP_ERROR_SOLVER,
                    "internal error: cost %" PRId64 " with bound %" PRId64, cost,
                    solver->lower_bound);
    if (context->options.certificate)
        TRY(write_certificate(solver, cost, context->options.certificate));
    const bool optimal = cost == solver->lower_bound;
    json_t *figures = json_pack(
        "{si sI sI sI sb sf so* sf sI sI sI sI si si ss ss sf}", "vertices", graph->n, "plus_edges",
        (json_int_t)arc_count(graph) / 2, "cost", (json_int_t)cost, "lower_bound",
        (json_int_t)solver->lower_bound, "optimal", optimal, "gap",
        (double)(cost - solver->lower_bound) / (double)MAX(cost, 1), "initial_cost",
        initial
            ? json_integer(graph->singleton_cost - clustering_gain(graph, initial, solver->scratch))
            : NULL,
        "lp_value", lp_value, "rounded_cost", rounded, "polished_cost", polished, "trials", trials,
        "branch_nodes", branch_nodes, "clusters", clusters, "reduced_vertices",
        solver->parts ? solver->reduction.first[solver->reduction.part_count] : graph->n, "backend",
        solver->backend.operations->name, "stop_reason",
        optimal ? "optimal" : stop_reason(context, ""), "seconds", elapsed_seconds(context));
    return result_new(context, figures, solver->labels, graph->n, result);
}

static Status solve(Solver *solver, const int32_t *initial, Result **result) {
    Context *context = solver->context;
    const int32_t n = solver->graph->n;
    solver->labels = ARENA_NEW(&solver->arena, int32_t, n);
    solver->node_labels = ARENA_NEW(&solver->arena, int32_t, n);
    solver->scratch = ARENA_NEW(&solver->arena, int32_t, n);
    TRY(check_memory(context, !solver->arena.failed));
    TRY(backend_open(context, (BackendChoice)context->options.backend, &solver->backend));
    TRY(start_clustering(solver, initial));
    if (!should_stop(context))
        TRY(reduce_graph(context, solver->graph, solver->labels, &solver->reduction));
    if (!should_stop(context)) {
        TRY(start_parts(solver));
        if (solver->saved.dual)
            TRY(resume_parts(solver));
        show_progress(solver);
    }
    for (bool any_left = solver->parts; any_left && !should_stop(context);) {
        TRY(take_turns(solver, true, &any_left));
        any_left = false;
        TRY(take_turns(solver, false, &any_left));
    }
    if (solver->parts && context->options.checkpoint)
        TRY(save(solver));
    return report(solver, initial, result);
}

cclp_status cclp_solve(cclp_context *context, const cclp_graph *graph, const int32_t *initial,
                       cclp_result **result) {
    *result = NULL;
    begin_job(context);
    if (initial)
        TRY(check_labels(context, &graph->graph, initial));
    Solver solver = {context, &graph->graph};
    const Status status = solve(&solver, initial, result);
    for (int32_t p = 0; solver.parts && p < solver.reduction.part_count; p++) {
        part_free_lp(&solver.parts[p]);
        proof_free(solver.parts[p].proof);
    }
    sets_free(&solver.saved.columns);
    reduction_free(&solver.reduction);
    backend_close(&solver.backend);
    arena_free(&solver.arena);
    return status;
}
