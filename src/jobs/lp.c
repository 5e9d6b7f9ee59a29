/* The cluster LP alone, of the graph as it is: split into components, but with nothing contracted.
 */
#include "lp/lp.h"
#include "bound/packing.h"
#include "jobs/result.h"
#include "jobs/subcluster.h"
#include "model/instance.h"
#include "reduce/reduce.h"
#include "search/search.h"

#include <math.h>

enum { SEARCH_SWEEPS = 400, MAX_SEARCH_WORK = 1000000000, LAST_DOUBLING = 24, MAX_SLICE = 1 << 30 };

typedef struct {
    Lp lp;
    SetList z;
    double gain, gain_limit;
    bool done;
} Component;

typedef struct {
    Context *context;
    Reduction reduction;
    Component *components;
    int32_t *labels;
    double value, bound;
    Arena arena;
} LpJob;

static Status start_component(LpJob *job, const Graph *graph, int64_t work, Component *component) {
    const double packed = pack_stars(job->context, graph, NULL);
    TRY(check_memory(job->context, packed >= 0));
    component->gain_limit -= packed;
    fill_identity(job->labels, graph->n);
    TRY(improve_clustering(job->context, graph, 0, work, job->labels));
    TRY(check_memory(job->context, sets_add_clustering(&component->z, job->labels, graph->n)));
    component->gain = fractional_gain(graph, &component->z);
    return lp_start(job->context, &component->lp, graph, job->labels);
}

static Status advance(LpJob *job, const Graph *graph, int round, Component *component) {
    const int64_t work = MIN(SEARCH_SWEEPS * sweep_work(graph), MAX_SEARCH_WORK) << round;
    const int64_t slice = MIN(work, MAX_SLICE);
    if (round == 0)
        TRY(start_component(job, graph, work, component));
    TRY(lp_improve(job->context, &component->lp, slice, EXACT_VALUE));
    component->gain_limit = MIN(component->gain_limit, component->lp.gain_limit);
    SetList z = {0};
    const Status status = lp_solution(job->context, &component->lp, slice, &z);
    const double gain = fractional_gain(graph, &z);
    if (status == CCLP_OK && gain > component->gain + 1e-7) {
        sets_free(&component->z);
        component->z = z;
        component->gain = gain;
    } else {
        sets_free(&z);
    }
    component->done = component->lp.converged || component->gain_limit < component->gain + 1e-6;
    if (component->done)
        lp_free(&component->lp);
    return status;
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
        allocated = sets_append(&z, &job->components[p].z, vertex + reduction->first[p]);
        lower_bound -= (int64_t)floor(job->components[p].gain_limit);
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
    job->components = ARENA_NEW(&job->arena, Component, count);
    job->labels = ARENA_NEW(&job->arena, int32_t, graph->n);
    TRY(check_memory(context, !job->arena.failed));
    job->value = (double)graph->singleton_cost;
    for (int32_t p = 0; p < count; p++)
        job->components[p].gain_limit = (double)job->reduction.parts[p].singleton_cost;
    int32_t left = count;
    for (int round = 0; left && !is_within_tolerance(job) && !should_stop(context);
         round = MIN(round + 1, LAST_DOUBLING))
        for (int32_t p = 0; p < count && !should_stop(context); p++) {
            Component *component = &job->components[p];
            if (component->done)
                continue;
            const double gain = component->gain, limit = component->gain_limit;
            TRY(advance(job, &job->reduction.parts[p], round, component));
            job->value -= component->gain - gain;
            job->bound += limit - component->gain_limit;
            left -= component->done;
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
    for (int32_t p = 0; job.components && p < job.reduction.part_count; p++) {
        lp_free(&job.components[p].lp);
        sets_free(&job.components[p].z);
    }
    reduction_free(&job.reduction);
    arena_free(&job.arena);
    return status;
}
