#include "solve/solver.h"

#include "base/partition.h"
#include "solve/answer.h"
#include "solve/resume.h"
#include "solve/scales.h"
#include "solve/schedule.h"
#include "solve/side_by_side.h"

#include <math.h>
#include <string.h>

static const double CHECKPOINT_SECONDS = 2;
/* A part whose sweep takes more keeps all the threads busy by itself. */
enum { MAX_SMALL_WORK = 30000 };

/* The totals, in the user's units. */
static Moment rough_totals(const Solver *solver) {
    const double scale = solver_scale(solver),
                 cost = MIN(solver->rough_cost, solver->start_cost) / scale;
    /* The margin keeps the errors of these sums, and of printing, from lifting the bound. */
    const double margin = solver->graph->is_weighted ? 1e-9 * solver->start_cost : 0;
    const double bound = MAX(solver->rough_bound - margin, 0) / scale;
    const Problem *problem = solver->request->problem;
    const double shift =
        problem->instance == problem->original ? 0 : 1e-9 * fabs(users_cost(problem, 0));
    return (Moment){elapsed_seconds(solver->context), users_cost(problem, cost),
                    MAX(users_cost(problem, bound) - shift, 0)};
}

static void show_totals(const Solver *solver) {
    show_progress(solver, rough_totals(solver));
}

/* A clustering comes first, since all that follows may be cut short. */
static Status start_clustering(Solver *solver) {
    Problem *problem = solver->request->problem;
    TRY(find_first_clustering(solver));
    const bool was_prepared = problem->is_prepared;
    TRY(problem_prepare(solver->context, problem));
    solver->instance = problem->instance;
    solver->graph = &problem->instance->graph;
    if (!was_prepared && problem->merges.merged)
        labels_of_nodes(solver, solver->answer.labels, solver->labels);
    if (is_modularity(problem) && problem->whole.instance && !problem->whole.is_exact)
        TRY(search_modularity(solver));
    if (problem->instance == problem->original)
        mpq_set(solver->cost, solver->answer.cost);
    else
        find_total_cost(solver->graph, &solver->instance->weights, solver->labels, solver->scratch,
                        solver->cost);
    solver->rough_cost = solver->start_cost = nearest_double(solver->cost) * solver_scale(solver);
    show_totals(solver);
    return CCLP_OK;
}

/* Brings the part's share of the rough totals up to date. */
static void count_part(Solver *solver, int32_t p) {
    const Moment share = estimate_part(solver, p);
    solver->rough_cost += share.cost - solver->counted[p].cost;
    solver->rough_bound += share.bound - solver->counted[p].bound;
    solver->counted[p] = share;
}

static Status start_part(Solver *solver, int32_t p, const int32_t *vertex_of) {
    Reduction *reduction = &solver->reduction;
    const int32_t first_node = reduction->first[p];
    /* Names each cluster after its first node in the part. */
    int32_t *labels = solver->node_labels + first_node;
    for (int32_t u = 0; u < reduction->parts[p].n; u++) {
        int32_t *first = &solver->scratch[labels[u]];
        if (*first < first_node)
            *first = first_node + u;
        labels[u] = *first - first_node;
    }
    Part *part = &solver->parts[p];
    *part = (Part){.graph = &reduction->parts[p],
                   .backend = &solver->backend,
                   .rules = &solver->rules,
                   .allowed = solver->allowed,
                   .wants_lp_value = solver->request->wants_lp_value,
                   .unit = 1,
                   .labels = labels};
    TRY(start_on_scale(solver, p, vertex_of + first_node));
    solver->unfit_parts += replace_unfit_bound(solver->context, part);
    if (part->wants_lp_value)
        part->allowed = methods_for_lp(solver->context, part->allowed);
    return CCLP_OK;
}

static void free_parts(Solver *solver) {
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++)
        part_free(&solver->parts[p]);
    solver->parts = NULL;
    free_scales(solver);
}

static Status start_parts(Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    int32_t *vertex_of = ARENA_NEW(&solver->arena, int32_t, solver->graph->n);
    solver->parts = ARENA_NEW(&solver->arena, Part, reduction->part_count);
    solver->counted = ARENA_NEW(&solver->arena, Moment, reduction->part_count);
    allocate_scales(solver);
    Status status = check_memory(solver->context, !solver->arena.failed);
    for (int32_t u = 0; status == CCLP_OK && u < solver->graph->n; u++) {
        solver->node_labels[reduction->node[u]] = solver->labels[u];
        vertex_of[reduction->node[u]] = u;
        solver->scratch[u] = -1;
    }
    solver->rough_cost = solver->rough_bound = base_cost(solver);
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++)
        status = start_part(solver, p, vertex_of);
    if (solver->unfit_parts)
        warn(solver->context,
             "the chosen bounds cannot serve %d of %d parts, which get the default ones",
             solver->unfit_parts, reduction->part_count);
    if (status != CCLP_OK)
        free_parts(solver);
    return status;
}

/* Makes `labels` the best clustering so far, and `cost` its cost. */
static Status gather_labels(Solver *solver) {
    const Reduction *reduction = &solver->reduction;
    const Graph *graph = solver->graph;
    const Status status = settle_scales(solver);
    int32_t *name = solver->scratch, *gathered = solver->spare_labels;
    fill_identity(name, reduction->first[reduction->part_count + 1]); /* for nodes in no part */
    for (int32_t p = 0; p < reduction->part_count; p++) {
        const int32_t first = reduction->first[p], *labels = best_labels_of(solver, p);
        for (int32_t node = first; node < reduction->first[p + 1]; node++)
            name[node] = first + labels[node - first];
    }
    for (int32_t u = 0; u < graph->n; u++)
        gathered[u] = name[reduction->node[u]];
    /* Contracting can spoil the clustering that the reduction started from. */
    mpq_t cost;
    mpq_init(cost);
    find_total_cost(graph, &solver->instance->weights, gathered, solver->scratch, cost);
    if (mpq_cmp(cost, solver->cost) < 0 && solver->last_improver)
        solver->found_by = solver->last_improver;
    if (mpq_cmp(cost, solver->cost) <= 0) {
        mpq_set(solver->cost, cost);
        memcpy(solver->labels, gathered, (size_t)graph->n * sizeof *gathered);
    }
    mpq_clear(cost);
    return status;
}

static Status save(Solver *solver) {
    const double started = elapsed_seconds(solver->context);
    if (solver->parts)
        TRY(gather_labels(solver));
    const Status status = save_checkpoint_of(solver);
    /* A slow save is followed by a long pause, so that saving takes a small share of the time. */
    solver->saved_at = started + 10 * (elapsed_seconds(solver->context) - started);
    return status;
}

/* Sets the exact answer from the parts as they stand. */
static Status conclude(Solver *solver) {
    if (!solver->parts)
        return settle_answer(solver);
    const Status status = gather_labels(solver);
    add_up_bounds(solver, solver->bound);
    assert(mpq_cmp(solver->bound, solver->cost) <= 0);
    TRY(settle_answer(solver));
    return status;
}

/* The rough totals say when it is worth finding the exact gap. */
static Status check_gap(Solver *solver) {
    const Options *options = &solver->context->options;
    const double wanted = solver->request->wants_lp_value ? options->tolerance : options->gap;
    const Moment rough = rough_totals(solver);
    if (wanted == 0 || rough.cost - rough.bound > wanted * rough.cost)
        return CCLP_OK;
    if (solver->request->wants_lp_value) {
        solver->is_within_gap = true;
        return CCLP_OK;
    }
    TRY(conclude(solver));
    mpq_t room;
    mpq_init(room);
    mpq_set_d(room, wanted);
    mpq_mul(room, room, solver->answer.cost);
    mpq_add(room, room, solver->answer.bound);
    solver->is_within_gap = mpq_cmp(solver->answer.cost, room) <= 0;
    mpq_clear(room);
    return CCLP_OK;
}

static bool is_over(Solver *solver) {
    return solver->is_within_gap || should_stop(solver->context);
}

/* Lists the open parts that are in the earliest round, smallest first. Returns how many. */
static int32_t list_due_parts(Solver *solver, int32_t *due) {
    const int64_t max_rounds = solver->context->options.max_rounds;
    uint32_t earliest = UINT32_MAX;
    int32_t count = 0;
    for (int32_t p = 0; p < solver->reduction.part_count; p++) {
        const Part *part = &solver->parts[p];
        if (!is_part_open(solver, p) || part->round > earliest)
            continue;
        if (part->round < earliest)
            count = 0;
        earliest = part->round;
        due[count++] = p;
    }
    solver->is_out_of_rounds = count && max_rounds && earliest >= max_rounds;
    return solver->is_out_of_rounds ? 0 : count;
}

/* How many of the first parts are small enough beside their sum to keep all threads busy. */
static int32_t count_small_parts(const Solver *solver, const int32_t *open, int32_t count) {
    const bool can_share = solver->backend.operations == &CPU_OPERATIONS; /* and not a GPU */
    int32_t small = 0;
    int64_t total = 0;
    for (int32_t i = 0; can_share && thread_count(solver->context) > 1 && i < count; i++) {
        const int64_t work = sweep_work(solver->parts[open[i]].graph);
        total += work;
        small =
            work <= MAX_SMALL_WORK && work * thread_count(solver->context) <= total ? i + 1 : small;
    }
    return small;
}

typedef struct {
    Part *parts;
    const int32_t *chosen;
} Turns;

static Status take_one_turn(Context *context, void *user, int32_t index) {
    const Turns *turns = user;
    return part_take_turn(context, &turns->parts[turns->chosen[index]]);
}

/* After each of the chosen parts has had a turn. */
static Status review_turns(Solver *solver, const int32_t *chosen, int32_t count) {
    Context *context = solver->context;
    for (int32_t i = 0; i < count; i++) {
        Part *part = &solver->parts[chosen[i]];
        const MethodId method = part->last_method;
        const int64_t work = part->last_work;
        if (part->found_by)
            solver->last_improver = part->found_by;
        part->found_by = NULL;
        if (part->is_exhausted || !part_is_closed(part))
            TRY(review_scale(solver, chosen[i]));
        solver->is_out_of_methods |= part->is_exhausted && !part_is_closed(part);
        if (part->is_exhausted && !solver->request->save)
            part_stop(part);
        count_part(solver, chosen[i]);
        if (work)
            TRY(trace_turn(solver, chosen[i], method, work, rough_totals(solver)));
    }
    TRY(check_gap(solver));
    show_totals(solver);
    const bool is_save_due = solver->request->save && !solver->shared.workers &&
                             elapsed_seconds(context) > solver->saved_at + CHECKPOINT_SECONDS;
    return is_save_due && !should_stop(context) ? save(solver) : CCLP_OK;
}

/* Small parts take their turns side by side, and a large one with all the threads. */
static Status take_turns_here(Solver *solver, const int32_t *due, int32_t count) {
    for (int32_t done = 0, together = MAX(count_small_parts(solver, due, count), 1);
         done < count && !is_over(solver); done += together, together = 1) {
        TRY(share_backend(solver->context, &solver->backend, take_one_turn,
                          &(Turns){solver->parts, due + done}, together));
        TRY(review_turns(solver, due + done, together));
    }
    return CCLP_OK;
}

/* `away` is scratch for the parts that other ranks have. */
static Status take_turns(Solver *solver, int32_t *due, int32_t count, int32_t *away) {
    int32_t here = 0, elsewhere = 0;
    for (int32_t i = 0; i < count; i++)
        *(solver->parts[due[i]].rank ? &away[elsewhere++] : &due[here++]) = due[i];
    TRY(request_turns(solver->context, &solver->shared, away, elsewhere));
    const Status status = take_turns_here(solver, due, here);
    TRY(collect_turns(solver->context, &solver->shared));
    return status == CCLP_OK && elsewhere ? review_turns(solver, away, elsewhere) : status;
}

static Status run_rounds(Solver *solver) {
    const int32_t parts = solver->reduction.part_count;
    int32_t *due = ARENA_NEW(&solver->arena, int32_t, 2 * (size_t)parts), count = 0;
    TRY(check_memory(solver->context, due));
    if (!solver->request->wants_lp_value) /* a part's z is not serialised */
        TRY(deal_out_parts(solver->context, &solver->shared));
    TRY(check_gap(solver));
    while (!is_over(solver) && (count = list_due_parts(solver, due)))
        TRY(take_turns(solver, due, count, due + parts));
    return CCLP_OK;
}

static Status work(Solver *solver) {
    Context *context = solver->context;
    const Graph *graph = solver->graph;
    const Weights *weights = &solver->instance->weights;
    if (solver->request->problem->whole.is_coarse)
        return CCLP_OK;
    const bool may_contract =
        !graph->is_weighted && !has_quotas(graph) && !solver->request->wants_lp_value;
    if (!should_stop(context))
        TRY(weights->are_rounded
                ? split_by_signs(context, graph, weights->listed, &solver->reduction)
                : reduce_graph(context, graph, may_contract ? solver->labels : NULL,
                               &solver->reduction));
    if (should_stop(context))
        return CCLP_OK;
    TRY(start_parts(solver));
    solver->shared = (SharedParts){.parts = solver->parts,
                                   .count = solver->reduction.part_count,
                                   .extra_rule = solver->request->extra_rule,
                                   .is_saved = solver->request->save};
    if (solver->request->saved)
        TRY(resume_parts(solver, solver->request->saved));
    solver->has_resumed = !should_stop(context);
    for (int32_t p = 0; p < solver->reduction.part_count; p++)
        count_part(solver, p);
    show_totals(solver);
    return run_rounds(solver);
}

Status solver_run(Context *context, const Request *request, Solver *solver) {
    *solver = (Solver){.context = context,
                       .instance = request->problem->instance,
                       .graph = &request->problem->instance->graph,
                       .request = request,
                       .rules.extra = request->extra_rule};
    context->keeps = (Keeping){.proofs = context->options.certificate || request->save,
                               .trial_costs = context->options.report};
    mpq_inits(solver->cost, solver->bound, solver->answer.cost, solver->answer.bound, NULL);
    solver->answer.labels = ARENA_NEW(&solver->arena, int32_t, request->problem->original->graph.n);
    int32_t **arrays[] = {&solver->labels, &solver->spare_labels, &solver->node_labels,
                          &solver->scratch};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = ARENA_NEW(&solver->arena, int32_t, solver->graph->n);
    TRY(check_memory(context, !solver->arena.failed));
    TRY(backend_open(context, (BackendChoice)context->options.backend, &solver->backend));
    TRY(choose_methods(context, &solver->allowed));
    TRY(start_clustering(solver));
    Status worked = work(solver);
    /* A run that ended before its parts had resumed has nothing to add to its checkpoint. */
    if (worked == CCLP_OK && request->save &&
        (solver->has_resumed || !request->saved || request->problem->whole.is_coarse))
        worked = save(solver);
    /* What the methods hold is of no more use, and the answer may need its memory. */
    for (int32_t p = 0; solver->parts && p < solver->reduction.part_count; p++)
        part_stop(&solver->parts[p]);
    const Status concluded = conclude(solver);
    return concluded != CCLP_OK ? concluded : worked;
}

void solver_free(Solver *solver) {
    if (!solver->context)
        return;
    free_parts(solver);
    reduction_free(&solver->reduction);
    backend_close(&solver->backend);
    shelf_free(&solver->rules);
    mpq_clears(solver->cost, solver->bound, solver->answer.cost, solver->answer.bound, NULL);
    VECTOR_FREE(solver->trace);
    arena_free(&solver->arena);
}
