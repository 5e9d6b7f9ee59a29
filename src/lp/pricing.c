#include "lp/pricing.h"

#include "base/partition.h"
#include "lp/exact.h"
#include "lp/tabu.h"

/* Up to this many vertices the exact search is as quick as the heuristic. */
enum { SMALL_NEIGHBOURHOOD = 14, SMALL_WORK = 4000, PARALLEL_ARCS = 400 };
static const double MIN_VIOLATION = 1e-6, MIN_HEURISTIC_VIOLATION = 2e-4;

typedef struct {
    const Pricing *pricing;
    const int32_t *start_set;
    Neighbourhood near;
    Tabu tabu;
    Exact exact;
    SetList found;
    bool failed;
} Worker;

/* Starts in turn from a set of the root, a set of a random neighbour, and all its neighbours. */
static void choose_start(Worker *worker, Random *random, int attempt) {
    const Neighbourhood *near = &worker->near;
    Tabu *tabu = &worker->tabu;
    const int32_t *lift = lift_row(near, 0);
    tabu->count = 1;
    tabu->members[0] = 0;
    for (int32_t v = 1; v < near->count; v++)
        if (lift[v] > 0)
            tabu->members[tabu->count++] = v;
    const int32_t guide = attempt % 3 ? tabu->members[random_below(random, tabu->count)] : 0;
    const int32_t index = worker->start_set[near->vertex[guide]];
    if (attempt % 3 == 2 || index < 0)
        return;
    const SetList *sets = &worker->pricing->pool->sets;
    const Set *set = &sets->sets.data[index];
    tabu->count = 1;
    for (int32_t i = 0; i < set->count; i++)
        if (near->local[set_members(sets, set)[i]] > 1)
            tabu->members[tabu->count++] = near->local[set_members(sets, set)[i]] - 1;
}

static void keep_set(Worker *worker, int32_t *members, int32_t count, double violation) {
    for (int32_t i = 0; i < count; i++)
        members[i] = worker->near.vertex[members[i]];
    worker->failed |= !sets_add(&worker->found, members, count, violation);
}

static double search_heuristically(Worker *worker, Random *random) {
    double best = 0;
    const int effort = worker->pricing->effort;
    for (int attempt = 0; attempt < effort; attempt++) {
        choose_start(worker, random, attempt);
        const double violation =
            tabu_search(&worker->tabu, &worker->near, random, MIN(worker->near.count, 8 * effort));
        if (violation > best + MIN_HEURISTIC_VIOLATION * worker->pricing->graph->typical_weight) {
            best = violation;
            keep_set(worker, worker->tabu.members, worker->tabu.count, violation);
        }
    }
    return best;
}

/* With its dual raised by this much, the root gains from no set of later vertices. */
static double trivial_repair(const Pricing *pricing, int32_t root) {
    int64_t weight = 0;
    FOR_ARCS (arc, pricing->graph, root) {
        weight += arc->to > root ? MAX(arc_weight(pricing->graph, root, arc), 0) : 0;
    }
    return MAX((double)weight - pricing->dual[root], 0);
}

static Verdict price_root(Context *context, Worker *worker, int32_t root) {
    const Pricing *pricing = worker->pricing;
    const Verdict trivial = {0, trivial_repair(pricing, root)};
    if (trivial.bound == 0 || worker->failed ||
        ((root % 16 == 0 || worker->near.count > 100) ? should_stop(context)
                                                      : context->stop != STOP_NONE))
        return trivial;
    if (!neighbourhood_load(&worker->near, pricing->graph, pricing->dual, root))
        return (Verdict){.failed = true};
    const bool small = worker->near.count <= SMALL_NEIGHBOURHOOD;
    if (pricing->exact_work ? worker->near.is_partial : !small) {
        Random random =
            random_stream((uint64_t)context->options.seed, pricing->round, (uint32_t)root);
        return (Verdict){search_heuristically(worker, &random), trivial.bound};
    }
    Verdict verdict = (pricing->graph->is_weighted ? weighted_search : exact_search)(
        context, &worker->exact, &worker->near, MAX(pricing->exact_work, SMALL_WORK));
    if (verdict.found > MIN_VIOLATION)
        keep_set(worker, worker->exact.members, worker->exact.count, verdict.found);
    verdict.bound = MIN(verdict.bound, trivial.bound);
    return verdict;
}

/* Orders the sets by root. Each root's come from one worker, so this hides the threads. */
static bool order_by_root(const SetList *found, int32_t n, SetList *ordered) {
    SCOPED(arena_free) Arena arena = {0};
    int32_t *root = ARENA_NEW(&arena, int32_t, found->sets.size);
    for (size_t j = 0; root && j < found->sets.size; j++)
        root[j] = set_members(found, &found->sets.data[j])[0];
    const Groups groups =
        root ? group_by_label(&arena, root, (int32_t)found->sets.size, n) : (Groups){0};
    bool added = root && !arena.failed;
    for (size_t j = 0; added && j < found->sets.size; j++) {
        const Set *set = &found->sets.data[groups.items[j]];
        added = sets_add(ordered, set_members(found, set), set->count, set->weight);
    }
    return added;
}

bool price_roots(Context *context, Pricing *pricing) {
    IN_PHASE(context, PHASE_PRICING);
    const int32_t n = pricing->graph->n;
    SCOPED(arena_free) Arena shared = {0};
    Random random = random_stream((uint64_t)context->options.seed, pricing->round, UINT32_MAX);
    const int32_t *start_set = pool_draw_columns(pricing->pool, n, &random, &shared);
    int32_t unfinished = 0;
    bool failed = shared.failed;
    SCOPED(sets_free) SetList found = {0};
    int64_t work = n;
#pragma omp parallel num_threads(thread_count(context)) if (arc_count(pricing->graph) > PARALLEL_ARCS) reduction(+ : work, unfinished)
    {
        Arena arena = {0};
        Worker worker = {pricing, start_set};
        neighbourhood_allocate(&worker.near, &arena, n, &pricing->pool->cuts,
                               cut_count(&pricing->pool->cuts));
        tabu_allocate(&worker.tabu, &arena, n);
        exact_allocate(&worker.exact, &arena, n);
        worker.failed = arena.failed || shared.failed;
#pragma omp for schedule(dynamic, 1 + n / 4096)
        for (int32_t root = 0; root < n; root++) {
            if (pricing->skip && pricing->skip[root])
                continue;
            const Verdict verdict = price_root(context, &worker, root);
            worker.failed |= verdict.failed;
            unfinished += verdict.bound > verdict.found;
            if (pricing->is_unfinished)
                pricing->is_unfinished[root] = verdict.bound > verdict.found;
            pricing->violation[root] = pricing->exact_work ? verdict.bound : verdict.found;
        }
        work += worker.near.work;
#pragma omp critical(cclp_priced_sets)
        failed |= worker.failed || !sets_append(&found, &worker.found, NULL);
        sets_free(&worker.found);
        VECTOR_FREE(worker.near.lift);
        VECTOR_FREE(worker.exact.stack);
        VECTOR_FREE(worker.exact.whole_stack);
        arena_free(&arena);
    }
    pricing->work = work;
    pricing->unfinished = unfinished;
    sets_clear(pricing->found);
    failed = failed || !order_by_root(&found, n, pricing->found);
    return !failed;
}
