#include "selftest/selftest.h"

#include "base/random.h"
#include "model/named_rules.h"
#include "round/round.h"
#include "round/slicing.h"

enum { MOST_ANNEALED = 70, WIDER_THAN_A_BLOCK = 530, LARGEST_PLAIN_CHECK = 600 }; /* vertices */

/* Sets stay within blocks of vertices. In turn: many small components; a dense support; more than
 * 32 sets on a vertex, in a sparse and a dense support; sizes and lifts; few coins; too large for a
 * warp; too large for a block. */
static const Shape SHAPES[] = {{60, 7, 40, 4, 0},
                               {70, 70, 12, 30, 0},
                               {12, 12, 200, 4, 0},
                               {40, 40, 200, 14, 0},
                               {50, 25, 40, 5, 20},
                               {70, 70, 2, 45, 0, true},
                               {WIDER_THAN_A_BLOCK, 300, 420, 4, 0},
                               {2100, 2050, 3000, 4, 0}};

bool random_instance(Random *random, Shape shape, Graph *graph, SetList *z, Arena *arena) {
    const int32_t vertices = shape.n + shape.merged,
                  edges = (shape.is_nearly_complete ? 2 * vertices : 4) * vertices;
    int32_t *endpoints = ARENA_NEW(arena, int32_t, 2 * edges),
            *scratch = ARENA_NEW(arena, int32_t, vertices);
    double *load = ARENA_NEW(arena, double, shape.n);
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < 2 * edges; i++)
        endpoints[i] = i % 2 ? (endpoints[i - 1] + random_below(random, shape.block)) % vertices
                             : random_below(random, vertices);
    for (int32_t u = 0; u < vertices; u++)
        scratch[u] = u % shape.n;
    Graph plain;
    bool made = graph_from_edges(&plain, vertices, endpoints, edges) &&
                graph_contract(graph, &plain, scratch, shape.n);
    graph_free(&plain);
    for (int32_t s = 0; made && s < shape.sets; s++) {
        const int32_t first = random_below(random, shape.n) / shape.block * shape.block,
                      room = MIN(shape.block, shape.n - first);
        const int32_t wanted = shape.is_nearly_complete
                                   ? shape.largest_set
                                   : 2 + random_below(random, shape.largest_set - 1);
        random_permutation(random, scratch, room);
        for (int32_t i = 0; i < room; i++)
            scratch[i] += first;
        made = sets_add(z, scratch, MIN(wanted, room),
                        shape.is_nearly_complete ? 0.5 : random_unit(random));
    }
    if (made)
        make_feasible(z, shape.n, load);
    return made;
}

static Status check_rule(Context *context, Backend *backend, Plan *plan, const char *name,
                         uint32_t trials, bool *same) {
    Rule *rule = NULL;
    Status status = rule_named(context, name, &rule);
    if (status == CCLP_OK)
        status = plan_set_rule(context, plan, rule);
    rule_free(rule);
    TRY(status);
    TRY(compare_trials(context, backend, plan, trials, same));
    TRY(plan_slice(context, plan, plan->trials.is_cluster_rounding));
    const Plan sliced = sliced_view(plan, plan->trials.is_cluster_rounding);
    return sliced.trials.sliced.tiles || sliced.trials.bitsets.count
               ? compare_trials(context, backend, &sliced, trials, same)
               : CCLP_OK;
}

static Status check_shape(Context *context, Backend *backend, Shape shape, uint32_t trials,
                          Plan *plan, const SetList *z, const char **mismatch) {
    const bool is_large = shape.n > LARGEST_PLAIN_CHECK;
    /* Annealing takes some tens of times as long as a trial. */
    const uint32_t few = trials / 16 + 2;
    bool same = true;
    for (int rule = 0; rule < NAMED_RULES; rule += is_large ? NAMED_RULES - 1 : 1) {
        TRY(check_rule(context, backend, plan, RULE_NAMES[rule], is_large ? few : trials, &same));
        if (!same)
            *mismatch = "trials";
        if (same && rule % (NAMED_RULES - 1) == 0)
            TRY(compare_polish(context, backend, plan, few, &same));
        *mismatch = same || *mismatch ? *mismatch : "polished trials";
    }
    if (same && (shape.n <= MOST_ANNEALED || shape.n == WIDER_THAN_A_BLOCK))
        TRY(compare_annealing(context, backend, plan->graph, shape.n <= MOST_ANNEALED ? few : 2,
                              &same));
    *mismatch = same || *mismatch ? *mismatch : "annealing";
    return same && !is_large && shape.merged == 0 && !shape.is_nearly_complete
               ? compare_census(context, backend, plan->graph, z, mismatch)
               : CCLP_OK;
}

Status check_backend(Context *context, Backend *backend, uint32_t trials, const char **mismatch) {
    *mismatch = NULL;
    Status status = CCLP_OK;
    for (uint32_t i = 0;
         status == CCLP_OK && !*mismatch && !should_stop(context) && i < COUNT_OF(SHAPES); i++) {
        Random random = random_stream((uint64_t)context->options.seed, i, 0);
        Arena arena = {0};
        Graph graph = {0};
        SetList z = {0};
        Plan plan = {0};
        status = check_memory(context, random_instance(&random, SHAPES[i], &graph, &z, &arena));
        if (status == CCLP_OK)
            status = plan_build(context, &graph, &z, &plan);
        if (status == CCLP_OK)
            status = check_shape(context, backend, SHAPES[i], trials, &plan, &z, mismatch);
        plan_free(&plan);
        sets_free(&z);
        graph_free(&graph);
        arena_free(&arena);
    }
    if (status == CCLP_OK && !*mismatch && !should_stop(context))
        status = compare_tables(context, backend, mismatch);
    if (status == CCLP_OK && !*mismatch && !should_stop(context))
        status = compare_factor_steps(context, backend, mismatch);
    /* An operation that was cut short differs from the reference, through no fault of its own. */
    if (context->stop != STOP_NONE)
        *mismatch = NULL;
    return status;
}
