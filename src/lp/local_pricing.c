#include "lp/local_pricing.h"

#include "model/quotas.h"

#include <omp.h>

enum {
    SEEDS_PER_CHUNK = 8, /* neighbours in the order of the seeds, which share their cache lines */
    CHUNKS_PER_BATCH = 32,
    MOST_BATCHES = 8,
    LONGEST_REST = 5, /* doublings */
    PARALLEL_ARCS = 2000
};
/* In typical weights: a set that beats its price by less is the master's noise. */
static const double LEAST_VIOLATION = 1e-3;
static const double NOTABLE_FALL = 0.1; /* of a dual, in typical weights */

typedef struct Pricer {
    SeedSearch search;
    SetList found; /* in this batch; each weight is the set's gain */
    bool failed;
    char padding[64]; /* keeps the threads' cache lines apart */
} Pricer;

/* A seed is a vertex, or the number of vertices plus a column. */
typedef struct {
    int32_t seed;
    int32_t pricer, found; /* where its set is; the latter is -1 if there is none */
} Task;

typedef struct {
    Context *context;
    Lp *lp;
    const Pricers *pricers;
    Prices prices;
    Task *tasks;
    int32_t task_count;
    Random random;
    LocalPass *pass;
} Job;

static bool pricers_start(Context *context, const Lp *lp, Pricers *pricers) {
    *pricers = (Pricers){arc_count(lp->graph) > PARALLEL_ARCS ? thread_count(context) : 1};
    pricers->pricers = ARENA_NEW(&pricers->arena, Pricer, pricers->threads);
    bool allocated = pricers->pricers;
    for (int i = 0; allocated && i < pricers->threads; i++)
        allocated = seed_search_start(&pricers->pricers[i].search, lp->graph->n, &lp->pool.cuts,
                                      lp->most_cuts);
    return allocated;
}

void pricers_free(Pricers *pricers) {
    for (int i = 0; pricers->pricers && i < pricers->threads; i++) {
        seed_search_free(&pricers->pricers[i].search);
        sets_free(&pricers->pricers[i].found);
    }
    arena_free(&pricers->arena);
}

static Backoff *backoff_of(const Lp *lp, int32_t seed) {
    const int32_t n = lp->graph->n;
    return seed < n ? &lp->backoffs[seed] : &lp->pool.columns.data[seed - n].backoff;
}

/* Light columns are many, and their surroundings are mostly those of heavier ones. */
static bool is_worth_a_search(Job *job, int32_t seed) {
    const Graph *graph = job->lp->graph;
    if (seed < graph->n)
        return degree(graph, seed) > 0;
    const double weight = job->lp->pool.sets.sets.data[seed - graph->n].weight;
    return weight > 0 && (weight > 0.25 || random_unit(&job->random) < 0.1 + 4 * weight);
}

/* A set that has come to beat its price has a member whose dual has fallen. */
static void wake_cheapened_vertices(const Lp *lp) {
    const double notable = NOTABLE_FALL * lp->graph->typical_weight;
    for (int32_t u = 0; u < lp->graph->n; u++) {
        if (lp->master.dual[u] < lp->dual_when_priced[u] - notable)
            lp->backoffs[u] = (Backoff){0};
        if (lp->backoffs[u].passes == 0)
            lp->dual_when_priced[u] = lp->master.dual[u];
    }
}

static void list_tasks(Job *job) {
    wake_cheapened_vertices(job->lp);
    const int32_t seeds = job->lp->graph->n + (int32_t)job->lp->pool.columns.size;
    for (int32_t seed = 0; seed < seeds; seed++) {
        Backoff *backoff = backoff_of(job->lp, seed);
        if (backoff->passes > 0 && !job->pass->is_full)
            backoff->passes--;
        else if (is_worth_a_search(job, seed))
            job->tasks[job->task_count++] = (Task){seed};
    }
    job->pass->work += seeds;
}

static void run_task(const Job *job, Pricer *pricer, Task *task) {
    const Lp *lp = job->lp;
    SeedSearch *search = &pricer->search;
    Random random = random_stream((uint64_t)job->context->options.seed ^ lp->salt, lp->round,
                                  (uint32_t)task->seed);
    const int32_t column = task->seed - lp->graph->n;
    pricer->failed |= column < 0 ? !search_from_vertex(search, &job->prices, task->seed, &random)
                                 : !search_from_column(search, &job->prices, column, &random);
    if (pricer->failed || search->count < 2 ||
        pool_has(&lp->pool, search->members, search->count) ||
        !is_allowed_set(lp->graph, search->members, search->count))
        return;
    const double gain = (double)set_gain(lp->graph, search->members, search->count);
    pricer->failed |= !sets_add_in_order(&pricer->found, search->members, search->count, gain);
    task->found = (int32_t)pricer->found.sets.size - 1;
}

/* Earlier sets of the batch may have raised the set's price since it was found. */
static bool admit_set(Job *job, const Task *task) {
    Lp *lp = job->lp;
    Backoff *backoff = backoff_of(lp, task->seed);
    const SetList *found = &job->pricers->pricers[task->pricer].found;
    const Set *set = task->found < 0 ? NULL : &found->sets.data[task->found];
    const double violation = set ? set->weight - sum_over_set(found, set, lp->master.dual) : 0;
    if (!set || violation < LEAST_VIOLATION * lp->graph->typical_weight ||
        pool_has(&lp->pool, set_members(found, set), set->count)) {
        backoff->misses = (uint8_t)MIN(backoff->misses + 1, LONGEST_REST);
        const int32_t half = 1 << (backoff->misses - 1);
        backoff->passes = (uint8_t)(half + random_below(&job->random, half));
        return true;
    }
    *backoff = (Backoff){0};
    if (!pool_add_column(&lp->pool, set_members(found, set), set->count, set->weight))
        return false;
    proximal_admit(&lp->master, &lp->pool.sets,
                   &lp->pool.sets.sets.data[lp->pool.sets.sets.size - 1], violation);
    job->pass->violation += violation;
    job->pass->worst = MAX(job->pass->worst, violation);
    return true;
}

static int32_t chunk_end(const Job *job, int32_t chunk) {
    return MIN((chunk + 1) * SEEDS_PER_CHUNK, job->task_count);
}

/* A batch is every `stride`-th chunk, so it is spread over the graph. */
static bool run_batch(Job *job, int32_t first, int32_t stride, int32_t chunks) {
    const Pricers *pricers = job->pricers;
#pragma omp parallel for num_threads(pricers->threads) schedule(dynamic, 1 + chunks / 4096)
    for (int32_t chunk = first; chunk < chunks; chunk += stride) {
        const bool must_stop = should_stop(job->context);
        for (int32_t i = chunk * SEEDS_PER_CHUNK; i < chunk_end(job, chunk); i++) {
            Task *task = &job->tasks[i];
            *task = (Task){task->seed, omp_get_thread_num(), -1};
            if (!must_stop)
                run_task(job, &pricers->pricers[task->pricer], task);
        }
    }
    bool allocated = true;
    for (int i = 0; i < pricers->threads; i++)
        allocated &= !pricers->pricers[i].failed;
    for (int32_t chunk = first; allocated && chunk < chunks; chunk += stride)
        for (int32_t i = chunk * SEEDS_PER_CHUNK; allocated && i < chunk_end(job, chunk); i++)
            allocated = admit_set(job, &job->tasks[i]);
    for (int i = 0; i < pricers->threads; i++) {
        Pricer *pricer = &pricers->pricers[i];
        sets_clear(&pricer->found);
        job->pass->work += pricer->search.near.work;
        pricer->search.near.work = 0;
    }
    return allocated;
}

bool price_locally(Context *context, Lp *lp, Pricers *pricers, LocalPass *pass) {
    if (!pricers->pricers && !pricers_start(context, lp, pricers))
        return false;
    IN_PHASE(context, PHASE_PRICING);
    const int32_t n = lp->graph->n;
    SCOPED(arena_free) Arena arena = {0};
    Job job = {context,
               lp,
               pricers,
               .tasks = ARENA_NEW(&arena, Task, (size_t)n + lp->pool.columns.size),
               .random =
                   random_stream((uint64_t)context->options.seed ^ lp->salt, lp->round, UINT32_MAX),
               .pass = pass};
    job.prices = (Prices){lp->graph, &lp->pool, lp->master.dual,
                          pool_draw_columns(&lp->pool, n, &job.random, &arena)};
    bool allocated = !arena.failed;
    if (allocated)
        list_tasks(&job);
    const int32_t chunks = (job.task_count + SEEDS_PER_CHUNK - 1) / SEEDS_PER_CHUNK,
                  batches = MIN(1 + chunks / CHUNKS_PER_BATCH, MOST_BATCHES);
    for (int32_t batch = 0; allocated && batch < batches && !should_stop(context); batch++)
        allocated = run_batch(&job, batch, batches, chunks);
    pass->work += (int64_t)lp->pool.sets.members.size;
    lp->round++;
    return allocated;
}
