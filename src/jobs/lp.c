/* The cluster LP alone, of the graph as it is: split into components, but with nothing contracted.
 */
#include "jobs/result.h"
#include "jobs/subcluster.h"
#include "model/instance.h"
#include "reduce/reduce.h"
#include "search/search.h"
#include "solve/schedule.h"

#include <math.h>

enum { SEARCH_SWEEPS = 400, MAX_SEARCH_WORK = 1000000000 };

typedef struct {
    Context *context;
    Backend backend;
    Reduction reduction;
    Part *parts;
    int32_t *labels;
    double value, bound;
    Arena arena;
} LpJob;

/* A good clustering is the first solution, and gives the first duals. */
static Status start_part(LpJob *job, Part *part) {
    const Graph *graph = part->graph;
    fill_identity(part->labels, graph->n);
    TRY(improve_clustering(job->context, graph, 0,
                           MIN(SEARCH_SWEEPS * sweep_work(graph), MAX_SEARCH_WORK), part->labels));
    TRY(check_memory(job->context,
                     sets_add_clustering(&part->last.solution, part->labels, graph->n)));
    TRY(part_start(job->context, part));
    if (replace_unfit_bound(job->context, part))
        note(job->context, "warning: the chosen bounds cannot serve a component of %d vertices",
             graph->n);
    /* Only the columns give a solution, so they run beside any other bound. */
    part->allowed = (part->allowed & RELAXATIONS) | METHOD_BIT(ROUNDING) |
                    (part->allowed & METHOD_BIT(ELLIPSOID) && job->context->options.bounds
                         ? 0
                         : METHOD_BIT(COLUMNS));
    return CCLP_OK;
}

/* Takes the part to the end of this round, and brings the totals up to date. */
static Status advance(LpJob *job, Part *part, uint32_t round) {
    const double gain = part->last.lp_gain, limit = part->relaxed_limit;
    if (round == 0)
        TRY(start_part(job, part));
    while (!part->is_exhausted && part->round <= round && !should_stop(job->context))
        TRY(part_take_turn(job->context, part));
    job->value -= part->last.lp_gain - gain;
    job->bound += limit - part->relaxed_limit;
    if (part->is_exhausted)
        part_stop(part);
    return CCLP_OK;
}

static Status report(LpJob *job, const Instance *instance, bool converged, Result **result) {
    const Reduction *reduction = &job->reduction;
    const double scale = instance->weights.scale;
    SetList z = {0};
    bool allocated = true;
    int32_t *vertex = job->labels;
    for (int32_t u = 0; u < instance->graph.n; u++)
        vertex[reduction->node[u]] = u;
    /* Each component's cost is whole, so each bound rounds up by itself. */
    int64_t lower_bound = reduction->singleton_cost;
    for (int32_t p = 0; allocated && p < reduction->part_count; p++) {
        allocated = sets_append(&z, &job->parts[p].last.solution, vertex + reduction->first[p]);
        lower_bound -= (int64_t)floor(job->parts[p].relaxed_limit);
    }
    json_t *figures =
        !allocated ? NULL
                   : json_pack("{sf so sf sb sI ss sf}", "lp_value", job->value / scale,
                               "lower_bound", bound_figure(instance, lower_bound), "dual_value",
                               floor(job->bound * 1e4) / 1e4 / scale, "converged", converged,
                               "sets", (json_int_t)z.sets.size, "stop_reason",
                               converged ? "converged" : stop_reason(job->context, "tolerance"),
                               "seconds", elapsed_seconds(job->context));
    return result_with_solution(job->context,
                                add_phase_seconds(job->context, mark_weighted(instance, figures)),
                                instance->graph.n, &z, result);
}

static bool is_within_tolerance(const LpJob *job) {
    const double tolerance = job->context->options.tolerance;
    return tolerance > 0 && job->value - job->bound <= tolerance * job->value;
}

static Status run(LpJob *job, const Instance *instance, Result **result) {
    const Graph *graph = &instance->graph;
    Context *context = job->context;
    TRY(reduce_graph(context, graph, NULL, &job->reduction));
    const int32_t count = job->reduction.part_count;
    job->parts = ARENA_NEW(&job->arena, Part, count);
    job->labels = ARENA_NEW(&job->arena, int32_t, graph->n);
    TRY(check_memory(context, !job->arena.failed));
    MethodSet allowed = 0;
    TRY(choose_methods(context, &allowed));
    TRY(backend_open(context, BACKEND_CPU, &job->backend));
    job->value = (double)graph->singleton_cost;
    for (int32_t p = 0; p < count; p++)
        job->parts[p] = (Part){.graph = &job->reduction.parts[p],
                               .backend = &job->backend,
                               .allowed = allowed,
                               .wants_lp_value = true,
                               .labels = job->labels + job->reduction.first[p],
                               .relaxed_limit = (double)job->reduction.parts[p].singleton_cost};
    int32_t left = count;
    for (uint32_t round = 0; left && !is_within_tolerance(job) && !should_stop(context); round++)
        for (int32_t p = 0; p < count && !should_stop(context); p++) {
            if (job->parts[p].is_exhausted)
                continue;
            TRY(advance(job, &job->parts[p], round));
            left -= job->parts[p].is_exhausted;
            report_progress(context, "LP value %.3f  bound %.3f",
                            job->value / instance->weights.scale,
                            job->bound / instance->weights.scale);
        }
    return report(job, instance, left == 0, result);
}

cclp_status cclp_lp(cclp_context *context, const cclp_graph *graph, cclp_result **result) {
    *result = NULL;
    begin_job(context);
    if (context->options.method == METHOD_SUBCLUSTER)
        return solve_by_subclusters(context, graph, result);
    LpJob job = {context};
    const Status status = run(&job, graph, result);
    for (int32_t p = 0; job.parts && p < job.reduction.part_count; p++)
        part_free(&job.parts[p]);
    backend_close(&job.backend);
    reduction_free(&job.reduction);
    arena_free(&job.arena);
    return status;
}
