#include "round/polish.h"

#include "base/partition.h"
#include "search/cooling.h"
#include "search/crossover.h"

enum { POOL = 8, POLISH_SWEEPS = 10 };
/* In typical weights: warm enough for moves that lose nothing, and too cool to melt the trial. */
static const double HOTTEST = 0.15, COLDEST = 0.08;

static bool induce_components(const Plan *plan, Graph *graph, Arena *arena) {
    const TrialPlan *trials = &plan->trials;
    *graph = (Graph){.n = trials->n,
                     .size = trials->size,
                     .repulsion = trials->repulsion,
                     .typical_weight = plan->graph->typical_weight,
                     .start = ARENA_NEW(arena, int64_t, trials->n + 2),
                     .arcs = ARENA_NEW(arena, Arc, 2 * trials->edges)};
    if (arena->failed)
        return false;
    for (int32_t u = 0; u < trials->n; u++)
        for (int64_t i = trials->edge_start[u]; i < trials->edge_start[u + 1]; i++) {
            graph->start[u + 2]++;
            graph->start[trials->edge_to[i] + 2]++;
        }
    for (int32_t u = 0; u < trials->n; u++)
        graph->start[u + 2] += graph->start[u + 1];
    for (int32_t u = 0; u < trials->n; u++)
        for (int64_t i = trials->edge_start[u]; i < trials->edge_start[u + 1]; i++) {
            graph->arcs[graph->start[u + 1]++] = (Arc){trials->edge_to[i], trials->edge_lift[i]};
            graph->arcs[graph->start[trials->edge_to[i] + 1]++] = (Arc){u, trials->edge_lift[i]};
        }
    return true;
}

Status polisher_start(Context *context, const Plan *plan, Polisher *polisher) {
    *polisher = (Polisher){.plan = plan};
    const Graph *graph = &polisher->graph;
    TRY(check_memory(context, induce_components(plan, &polisher->graph, &polisher->arena)));
    polisher->annealed =
        anneal_graph_of(graph, plan->trials.component, plan->trials.sets, &polisher->arena);
    const int32_t hottest = whole_temperature(graph, &polisher->annealed, HOTTEST);
    polisher->cooling =
        (Cooling){.sweeps = POLISH_SWEEPS,
                  .hottest = {hottest, hottest},
                  .coldest = whole_temperature(graph, &polisher->annealed, COLDEST)};
    return check_memory(context, !polisher->arena.failed);
}

void polisher_free(Polisher *polisher) {
    arena_free(&polisher->arena);
}

typedef struct {
    Context *context;
    Backend *backend;
    const Polisher *polisher;
    AnnealBatch batch;
    uint64_t pool[POOL]; /* the scores of the best whole trials, descending */
    int32_t *name, *other;
} Job;

static void offer_to_pool(Job *job, uint64_t score) {
    for (int i = 0; i < POOL; i++) {
        const uint64_t lower = MIN(job->pool[i], score);
        job->pool[i] = MAX(job->pool[i], score);
        score = lower;
    }
}

static Status run_batches(Job *job, const TrialRun *run, TrialStatistics *statistics) {
    const int64_t count = run->count;
    const Polisher *polisher = job->polisher;
    TrialBatch *runs = &job->batch.runs;
    const int64_t steps = 4 * anneal_steps(&polisher->annealed, POLISH_SWEEPS);
    const double started = monotonic_seconds();
    while (statistics->trials < count && !(statistics->trials && should_stop(job->context))) {
        runs->first = run->first + (uint32_t)statistics->trials;
        runs->count = (uint32_t)MIN(batch_size(job->backend, steps), count - statistics->trials);
        TRY(RUN_ON(job->context, job->backend, anneal, &polisher->annealed, &job->batch));
        record_trials(run, statistics, polisher->plan->fixed_gain, runs->gain, runs->count);
        for (uint32_t i = 0; i < runs->count; i++)
            offer_to_pool(job, trial_score(runs->gain[i], runs->first + i));
    }
    statistics->seconds = monotonic_seconds() - started;
    return CCLP_OK;
}

/* Writes the best of each component into a clustering of the whole graph, and checks their scores.
 */
static Status take_best(const Job *job, int32_t *labels) {
    const Plan *plan = job->polisher->plan;
    const int32_t *found = job->batch.best_labels;
    int64_t claimed = plan->fixed_gain;
    bool is_clamped = false;
    memcpy(labels, plan->fixed_label, (size_t)plan->graph->n * sizeof *labels);
    for (int32_t c = 0; c < plan->trials.components; c++) {
        const int32_t *start = plan->trials.component_start + c;
        for (int32_t v = start[0]; v < start[1]; v++)
            job->name[found[v]] = plan->vertex[v];
        for (int32_t v = start[0]; v < start[1]; v++)
            labels[plan->vertex[v]] = job->name[found[v]];
        claimed += scored_gain(job->batch.runs.best[c]);
        is_clamped |= scored_gain(job->batch.runs.best[c]) == -INT32_MAX;
    }
    return is_clamped || clustering_gain(plan->graph, labels, job->name) == claimed
               ? CCLP_OK
               : faulty_device(job->context, job->backend);
}

/* Only costs come back for whole trials, so those of the pool are run again. */
static Status cross_with_pool(Job *job, int32_t *labels) {
    const AnnealGraph *annealed = &job->polisher->annealed;
    TrialBatch *runs = &job->batch.runs;
    for (int i = 0; i < POOL && job->pool[i] && !should_stop(job->context); i++) {
        runs->first = scored_trial(job->pool[i]);
        runs->count = 1;
        memset(runs->best, 0, (size_t)annealed->components * sizeof *runs->best);
        TRY(RUN_ON(job->context, job->backend, anneal, annealed, &job->batch));
        TRY(take_best(job, job->other));
        TRY(check_memory(job->context,
                         cross_over(job->context, job->polisher->plan->graph, labels, job->other)));
    }
    return CCLP_OK;
}

Status polish_trials(Context *context, Backend *backend, const Polisher *polisher,
                     const TrialRun *run, int32_t *labels, TrialStatistics *statistics) {
    const AnnealGraph *annealed = &polisher->annealed;
    const int32_t n = polisher->plan->graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Job job = {.context = context,
               .backend = backend,
               .polisher = polisher,
               .batch = {.runs = {.seed = run->seed,
                                  .gain = ARENA_NEW(&arena, int64_t, MIN(run->count, MAX_BATCH)),
                                  .best = ARENA_NEW(&arena, uint64_t, annealed->components),
                                  .upload = new_upload(backend)},
                         .plan = &polisher->plan->trials,
                         .best_labels = ARENA_NEW(&arena, int32_t, annealed->n),
                         .cooling = polisher->cooling},
               .name = ARENA_NEW(&arena, int32_t, MAX(annealed->ids, n)),
               .other = ARENA_NEW(&arena, int32_t, n)};
    job.batch.cooling.seed = run->seed;
    *statistics = (TrialStatistics){0};
    const Phase outer = enter_phase(context, PHASE_ANNEALING);
    Status status = arena.failed ? out_of_memory(context) : run_batches(&job, run, statistics);
    (void)enter_phase(context, outer);
    if (status == CCLP_OK)
        status = take_best(&job, labels);
    if (status == CCLP_OK)
        status = cross_with_pool(&job, labels);
    return status;
}
