
#include "api/subcluster.h"

#include "api/lp_result.h"
#include "bound/packing.h"
#include "paper/subcluster.h"

#include <math.h>

typedef struct {
    Preclustering instance;
    SubclusterLp model;
    SetList best, sample, z;
    int32_t seeds;
} Job;

/* The analysis shows that some number of seeds is good, so each is tried. */
static Status sample_best(Context *context, Job *job) {
    const Graph *atoms = &job->instance.atoms;
    for (int32_t seeds = MAX(job->model.level - 2, 0); seeds >= 0; seeds--) {
        sets_clear(&job->sample);
        TRY(sample_solution(&job->model, seeds, context->options.samples, &job->sample));
        if (should_stop(context))
            break;
        if (job->best.sets.size &&
            fractional_gain(atoms, &job->sample) <= fractional_gain(atoms, &job->best))
            continue;
        const SetList worse = job->best;
        job->best = job->sample;
        job->sample = worse;
        job->seeds = seeds;
    }
    return CCLP_OK;
}

static bool expand_atoms(Job *job, int32_t n) {
    const Groups *members = &job->instance.members;
    int32_t *vertices = ARENA_NEW(&job->instance.arena, int32_t, n);
    bool added = vertices;
    FOR_SETS (set, &job->best) {
        int32_t count = 0;
        for (int32_t i = 0; added && i < set->count; i++) {
            const int32_t atom = set_members(&job->best, set)[i];
            for (int32_t j = 0; j < group_size(members, atom); j++)
                vertices[count++] = group_items(members, atom)[j];
        }
        added = added && sets_add(&job->z, vertices, count, set->weight);
    }
    return added;
}

static Status run(Context *context, const Instance *instance, Job *job, Result **result) {
    const Graph *graph = &instance->graph;
    TRY(precluster(context, graph, true, &job->instance));
    /* Admissible edges can lose the optimum, so the sub-cluster LP itself is no bound. */
    const json_int_t bound = (json_int_t)ceil(pack_stars(context, graph, NULL));
    TRY(check_memory(context, bound >= 0));
    (void)enter_phase(context, PHASE_MASTER);
    TRY(subcluster_lp_solve(context, &job->instance, &job->model));
    (void)enter_phase(context, PHASE_ROUNDING);
    const bool solved = job->model.converged;
    if (solved)
        TRY(sample_best(context, job));
    const bool sampled = solved && (job->best.sets.size || graph->n == 0);
    TRY(check_memory(context, sampled
                                  ? expand_atoms(job, graph->n)
                                  : sets_add_clustering(&job->z, job->instance.labels, graph->n)));
    json_t *figures = json_pack(
        "{sf sI sb so? so? si si si sI sI sI ss}", "lp_value",
        (double)graph->singleton_cost - fractional_gain(graph, &job->z), "lower_bound", bound,
        "converged", sampled, "subcluster_value",
        solved
            ? json_real((double)job->instance.atoms.singleton_cost - lazy_objective(&job->model.lp))
            : NULL,
        "y_empty", solved ? json_real(cluster_count(&job->model)) : NULL, "level", job->model.level,
        "conditioned", job->seeds, "atoms", job->instance.atoms.n, "admissible_edges",
        (json_int_t)job->instance.admissible.admissible, "rows",
        (json_int_t)job->model.lp.rows.size, "columns", (json_int_t)job->model.lp.columns.size,
        "stop_reason", stop_reason(context, "converged"));
    return make_lp_result(context, instance, figures, &job->z,
                          sampled ? SOLUTION_UNKNOWN : SOLUTION_CLUSTERING, &(Spread){0}, result);
}

Status solve_by_subclusters(Context *context, const Instance *instance, Result **result) {
    Job job = {0};
    const Status status = run(context, instance, &job, result);
    sets_free(&job.best);
    sets_free(&job.sample);
    sets_free(&job.z);
    subcluster_lp_free(&job.model);
    preclustering_free(&job.instance);
    return status;
}
