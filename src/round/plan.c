#include "round/plan.h"

#include "base/partition.h"

#include <math.h>

enum { FEW_ARCS = 10000, ROWS_AT_ONCE = 256 }; /* for sharing a loop among threads */

/* Labels each vertex with its fractional component, or -1; returns how many there are. */
static int32_t split_support(Plan *plan, const SetList *z, bool are_pairs, int32_t *component,
                             double *mass) {
    const int32_t n = plan->graph->n;
    fill_identity(component, n);
    fill_identity(plan->fixed_label, n);
    FOR_SETS (set, z) {
        const int32_t *members = set_members(z, set);
        for (int32_t i = 0; i < set->count; i++) {
            if (are_pairs || is_fractional_set(set)) {
                unite(component, members[0], members[i]);
                mass[members[i]] += set->weight;
            } else if (set->weight > 0.5 && set->count > 1) {
                plan->fixed_label[members[i]] = members[0];
            }
        }
    }
    int32_t count = 0;
    for (int32_t v = 0; v < n; v++)
        component[v] = mass[v] == 0 ? -1 : component[v] == v ? count++ : component[component[v]];
    return count;
}

static bool collect_sets(Plan *plan, const SetList *z, const int32_t *component,
                         const int32_t *local, const double *mass, Arena *arena) {
    TrialPlan *trials = &plan->trials;
    int32_t *set_component = ARENA_NEW(arena, int32_t, z->sets.size);
    int32_t *members = ARENA_NEW(arena, int32_t, trials->n);
    if (arena->failed)
        return false;
    FOR_SETS (set, z) {
        set_component[set - z->sets.data] =
            is_fractional_set(set) ? component[set_members(z, set)[0]] : -1;
    }
    const Groups groups =
        group_by_label(arena, set_component, (int32_t)z->sets.size, trials->components);
    bool added = !arena->failed;
    for (int32_t c = 0; added && c < trials->components; c++) {
        for (int32_t i = groups.start[c]; added && i < groups.start[c + 1]; i++) {
            const Set *set = &z->sets.data[groups.items[i]];
            for (int32_t j = 0; j < set->count; j++)
                members[j] = local[set_members(z, set)[j]];
            added = sets_add(&plan->sets, members, set->count, set->weight);
        }
        for (int32_t v = trials->component_start[c]; added && v < trials->component_start[c + 1];
             v++)
            if (mass[plan->vertex[v]] < 1 - NEGLIGIBLE_WEIGHT)
                added = sets_add(&plan->sets, &v, 1, 1 - mass[plan->vertex[v]]);
        trials->component_first_set[c + 1] = trials->sets = (int32_t)plan->sets.sets.size;
    }
    return added;
}

static bool build_entries(Plan *plan, Arena *arena) {
    TrialPlan *trials = &plan->trials;
    trials->entries = (int64_t)plan->sets.members.size;
    trials->entry_set = ARENA_NEW(&plan->arena, int32_t, trials->entries);
    trials->entry_limit = ARENA_NEW(&plan->arena, int32_t, trials->entries);
    trials->set_scale = ARENA_NEW(&plan->arena, float, trials->sets);
    int32_t *filled = ARENA_NEW(arena, int32_t, trials->n);
    double *sum = ARENA_NEW(arena, double, trials->n);
    if (plan->arena.failed || arena->failed)
        return false;
    for (int64_t i = 0; i < trials->entries; i++)
        trials->entry_start[plan->sets.members.data[i] + 1]++;
    for (int32_t v = 0; v < trials->n; v++)
        trials->entry_start[v + 1] += trials->entry_start[v];
    for (int32_t s = 0; s < trials->sets; s++) {
        const Set *set = &plan->sets.sets.data[s];
        trials->set_scale[s] = (float)(1 / set->weight);
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t v = set_members(&plan->sets, set)[i];
            const int64_t entry = trials->entry_start[v] + filled[v]++;
            sum[v] += set->weight;
            trials->entry_set[entry] = s;
            trials->entry_limit[entry] = (int32_t)lround(MIN(sum[v], 1) * CERTAIN);
        }
    }
    return true;
}

static bool build_edges(Plan *plan, const int32_t *component, const int32_t *local) {
    TrialPlan *trials = &plan->trials;
    int64_t arcs = 0;
    for (int32_t v = 0; v < trials->n; v++)
        arcs += degree(plan->graph, plan->vertex[v]);
    trials->edge_to = ARENA_NEW(&plan->arena, int32_t, arcs / 2);
    trials->edge_lift = ARENA_NEW(&plan->arena, int32_t, arcs / 2);
    if (plan->arena.failed)
        return false;
    trials->common_lift = PLUS_EDGE_LIFT;
    for (int32_t v = 0; v < trials->n; v++) {
        const int32_t u = plan->vertex[v];
        trials->size[v] = plan->graph->size[u];
        trials->component[v] = component[u];
        FOR_ARCS (arc, plan->graph, u) {
            if (arc->to < u || component[arc->to] != component[u])
                continue;
            trials->edge_to[trials->edges] = local[arc->to];
            trials->edge_lift[trials->edges++] = arc->lift;
            if (arc->lift != trials->common_lift)
                trials->common_lift = 0;
        }
        trials->edge_start[v + 1] = trials->edges;
    }
    return true;
}

static void allocate_arcs(Plan *plan) {
    TrialPlan *trials = &plan->trials;
    trials->arc_to = ARENA_NEW(&plan->arena, int32_t, trials->arcs + ARC_PADDING);
    trials->arc_inside = ARENA_NEW(&plan->arena, int32_t, trials->arcs + ARC_PADDING);
    trials->arc_outside = ARENA_NEW(&plan->arena, int32_t, trials->arcs + ARC_PADDING);
    trials->mask = ARENA_NEW(&plan->arena, uint32_t, trials->masks + ARC_PADDING);
}

/* Turns the y of u's arcs into x, and finds their signs. `is_plus` is false for each vertex of the
 * graph, before and after. */
static void finish_arcs(Plan *plan, int32_t u, bool *is_plus) {
    const TrialPlan *trials = &plan->trials;
    const Graph *graph = plan->graph;
    FOR_ARCS (arc, graph, plan->vertex[u]) {
        is_plus[arc->to] = arc_weight(graph, plan->vertex[u], arc) > 0;
    }
    for (int64_t arc = trials->arc_start[u]; arc < trials->arc_start[u + 1]; arc++) {
        plan->arc_distance[arc] = snap_distance(1 - plan->arc_distance[arc]);
        plan->arc_is_plus[arc] = is_plus[plan->vertex[trials->arc_to[arc]]];
    }
    FOR_ARCS (arc, graph, plan->vertex[u]) {
        is_plus[arc->to] = false;
    }
}

static bool finish_all_arcs(Plan *plan, int threads) {
    bool failed = false;
#pragma omp parallel num_threads(threads) reduction(|| : failed) if (plan->trials.arcs > FEW_ARCS)
    {
        bool *is_plus = calloc((size_t)plan->graph->n + 1, sizeof *is_plus);
        failed = !is_plus;
#pragma omp for schedule(dynamic, ROWS_AT_ONCE)
        for (int32_t u = 0; u < plan->trials.n; u++)
            if (is_plus)
                finish_arcs(plan, u, is_plus);
        free(is_plus);
    }
    return !failed;
}

static bool allocate_arc_facts(Plan *plan) {
    allocate_arcs(plan);
    plan->arc_distance = ARENA_NEW(&plan->arena, double, plan->trials.arcs);
    plan->arc_is_plus = ARENA_NEW(&plan->arena, bool, plan->trials.arcs);
    return !plan->arena.failed;
}

static bool build_pair_arcs(Plan *plan, const SetList *pairs, const int32_t *local, int threads,
                            Arena *arena) {
    TrialPlan *trials = &plan->trials;
    int32_t *filled = ARENA_NEW(arena, int32_t, trials->n);
    trials->arcs = trials->masks = (int64_t)pairs->members.size;
    if (!filled || !allocate_arc_facts(plan))
        return false;
    for (size_t i = 0; i < pairs->members.size; i++)
        trials->arc_start[local[pairs->members.data[i]] + 1]++;
    for (int32_t u = 0; u < trials->n; u++)
        trials->mask_start[u + 1] = trials->arc_start[u + 1] += trials->arc_start[u];
    FOR_SETS (pair, pairs) {
        for (int end = 0; end < 2; end++) {
            const int32_t u = local[set_members(pairs, pair)[end]];
            const int64_t arc = trials->arc_start[u] + filled[u]++;
            trials->arc_to[arc] = local[set_members(pairs, pair)[!end]];
            plan->arc_distance[arc] = pair->weight;
        }
    }
    return finish_all_arcs(plan, threads);
}

static bool build(Plan *plan, const SetList *z, bool are_pairs, int threads, Arena *arena) {
    const int32_t n = plan->graph->n;
    TrialPlan *trials = &plan->trials;
    int32_t *component = ARENA_NEW(arena, int32_t, n), *local = ARENA_NEW(arena, int32_t, n);
    double *mass = ARENA_NEW(arena, double, n);
    plan->fixed_label = ARENA_NEW(&plan->arena, int32_t, n);
    if (arena->failed || plan->arena.failed)
        return false;
    trials->components = split_support(plan, z, are_pairs, component, mass);
    plan->fixed_gain = clustering_gain(plan->graph, plan->fixed_label, local);
    const Groups groups = group_by_label(&plan->arena, component, n, trials->components);
    if (plan->arena.failed)
        return false;
    plan->vertex = groups.items;
    trials->component_start = groups.start;
    trials->n = groups.start[groups.count];
    trials->component_first_set = ARENA_NEW(&plan->arena, int32_t, groups.count + 1);
    trials->component = ARENA_NEW(&plan->arena, int32_t, trials->n);
    trials->size = ARENA_NEW(&plan->arena, int32_t, trials->n);
    trials->entry_start = ARENA_NEW(&plan->arena, int64_t, trials->n + 1);
    trials->arc_start = ARENA_NEW(&plan->arena, int64_t, trials->n + 1);
    trials->sure_start = ARENA_NEW(&plan->arena, int64_t, trials->n);
    trials->mask_start = ARENA_NEW(&plan->arena, int64_t, trials->n + 1);
    trials->edge_start = ARENA_NEW(&plan->arena, int64_t, trials->n + 1);
    allocate_arcs(plan);
    for (int32_t v = 0; v < trials->n; v++)
        local[plan->vertex[v]] = v;
    if (are_pairs)
        memset(mass, 0, (size_t)n * sizeof *mass);
    return !plan->arena.failed &&
           collect_sets(plan, are_pairs ? &(SetList){0} : z, component, local, mass, arena) &&
           build_entries(plan, arena) && build_edges(plan, component, local) &&
           (!are_pairs || build_pair_arcs(plan, z, local, threads, arena));
}

static Status start_plan(Context *context, const Graph *graph, const SetList *z, bool are_pairs,
                         Plan *plan) {
    *plan = (Plan){.graph = graph, .trials.repulsion = graph->repulsion};
    SCOPED(arena_free) Arena arena = {0};
    const bool built = build(plan, z, are_pairs, thread_count(context), &arena);
    return check_memory(context, built);
}

Status plan_build(Context *context, const Graph *graph, const SetList *z, Plan *plan) {
    return start_plan(context, graph, z, false, plan);
}

Status plan_build_from_pairs(Context *context, const Graph *graph, const SetList *pairs,
                             Plan *plan) {
    return start_plan(context, graph, pairs, true, plan);
}

/* Counts the arcs of u, and fills them in too if `fill`. `slot` is all 0 before and after. */
static int32_t trace_arcs(Plan *plan, int32_t u, bool fill, int32_t *slot, int32_t *heads) {
    TrialPlan *trials = &plan->trials;
    const int64_t start = fill ? trials->arc_start[u] : 0;
    int32_t count = 0;
    for (int32_t entry = 0; entry < trials->entry_start[u + 1] - trials->entry_start[u]; entry++) {
        const Set *set = &plan->sets.sets.data[trials->entry_set[trials->entry_start[u] + entry]];
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t v = set_members(&plan->sets, set)[i];
            if (v != u && !slot[v]) {
                heads[count] = v;
                slot[v] = ++count;
            }
            if (v != u && fill) {
                arc_masks(trials, u, entry)[slot[v] - 1] |= entry_bit(entry);
                plan->arc_distance[start + slot[v] - 1] += set->weight;
            }
        }
    }
    for (int32_t j = 0; j < count; j++) {
        slot[heads[j]] = 0;
        if (fill)
            trials->arc_to[start + j] = heads[j];
    }
    return count;
}

/* Counts each vertex's arcs into the start of the next, or with `fill` fills them in. */
static bool trace_all_arcs(Plan *plan, bool fill, int threads) {
    TrialPlan *trials = &plan->trials;
    bool failed = false;
#pragma omp parallel num_threads(threads) reduction(|| : failed) if (trials->entries > FEW_ARCS)
    {
        SCOPED(arena_free) Arena arena = {0};
        int32_t *slot = ARENA_NEW(&arena, int32_t, trials->n),
                *heads = ARENA_NEW(&arena, int32_t, trials->n);
        failed = arena.failed;
#pragma omp for schedule(dynamic, ROWS_AT_ONCE)
        for (int32_t u = 0; u < trials->n; u++) {
            const int32_t count = failed ? 0 : trace_arcs(plan, u, fill, slot, heads);
            if (!fill)
                trials->arc_start[u + 1] = count;
        }
    }
    return !failed;
}

Status plan_build_arcs(Context *context, Plan *plan) {
    if (plan->arc_distance)
        return CCLP_OK;
    TrialPlan *trials = &plan->trials;
    TRY(check_memory(context, trace_all_arcs(plan, false, thread_count(context))));
    for (int32_t u = 0; u < trials->n; u++) {
        const int64_t count = trials->arc_start[u + 1];
        const int64_t words = (trials->entry_start[u + 1] - trials->entry_start[u] + 31) / 32;
        trials->arc_start[u + 1] = trials->arcs += count;
        trials->mask_start[u + 1] = trials->masks += count * words;
    }
    return check_memory(context, allocate_arc_facts(plan) &&
                                     trace_all_arcs(plan, true, thread_count(context)) &&
                                     finish_all_arcs(plan, thread_count(context)));
}

static int32_t join_threshold(const Rule *rule, CurveKind kind, double x) {
    return (int32_t)lround(join_chance(rule, kind, x) * CERTAIN);
}

int32_t least_sure_coin(const TrialPlan *trials, int32_t u) {
    int32_t least = 0;
    for (int64_t arc = trials->arc_start[u]; arc < trials->arc_start[u + 1]; arc++) {
        const int32_t inside = trials->arc_inside[arc], outside = trials->arc_outside[arc];
        const int32_t threshold =
            MAX((CERTAIN - inside) % CERTAIN, (outside & INT32_MAX) % CERTAIN);
        least = MAX(least, threshold && outside >= 0 ? CERTAIN : threshold);
    }
    return least;
}

bool joins_surely(const TrialPlan *trials, int32_t u, int32_t entry, int64_t index) {
    const int64_t arc = trials->arc_start[u] + index;
    return arc_masks(trials, u, entry)[index] & entry_bit(entry)
               ? trials->arc_inside[arc] > 0
               : (trials->arc_outside[arc] & INT32_MAX) == CERTAIN;
}

static bool tabulate_sure_pivots(Plan *plan) {
    TrialPlan *trials = &plan->trials;
    plan->sure.size = 0;
    for (int32_t u = 0; u < trials->n; u++) {
        const int32_t *range = trials->component_start + trials->component[u];
        const int64_t words = (range[1] - range[0] + 63) / 64,
                      entries = trials->entry_start[u + 1] - trials->entry_start[u];
        const int64_t start = trials->arc_start[u], arcs = trials->arc_start[u + 1] - start;
        trials->sure_start[u] = 0;
        /* The bitsets may take no more room than the arcs do. */
        if (!has_dense_support(trials, trials->component[u]) || entries * words > 2 * arcs)
            continue;
        const int32_t least_coin = least_sure_coin(trials, u);
        if (least_coin > CERTAIN / 2)
            continue;
        if (!VECTOR_RESERVE(plan->sure, plan->sure.size + 1 + entries * words))
            return false;
        plan->sure.data[plan->sure.size++] = (uint64_t)least_coin;
        trials->sure_start[u] = (int64_t)plan->sure.size;
        for (int32_t entry = 0; entry < entries; entry++, plan->sure.size += words) {
            uint64_t *bits = memset(plan->sure.data + plan->sure.size, 0, words * sizeof *bits);
            for (int64_t j = 0; j < arcs; j++) {
                const int32_t v = trials->arc_to[start + j] - range[0];
                bits[v / 64] |= (uint64_t)joins_surely(trials, u, entry, j) << v % 64;
            }
        }
    }
    trials->sure = plan->sure.data;
    return true;
}

Status plan_set_rule(Context *context, Plan *plan, const Rule *rule) {
    TrialPlan *trials = &plan->trials;
    trials->is_cluster_rounding = rule->is_cluster;
    if (rule->is_cluster)
        return CCLP_OK;
    TRY(plan_build_arcs(context, plan));
#pragma omp parallel for num_threads(thread_count(context)) if (trials->arcs > FEW_ARCS)
    for (int64_t arc = 0; arc < trials->arcs; arc++) {
        const double x = plan->arc_distance[arc];
        const bool plus = plan->arc_is_plus[arc];
        trials->arc_inside[arc] = join_threshold(rule, plus ? CURVE_PLUS_IN : CURVE_MINUS, x);
        trials->arc_outside[arc] =
            plus ? join_threshold(rule, CURVE_PLUS_OUT, x) : trials->arc_inside[arc];
        if (plus && rule->shares_draw)
            trials->arc_outside[arc] |= INT32_MIN;
    }
    return check_memory(context, tabulate_sure_pivots(plan));
}

void plan_free(Plan *plan) {
    VECTOR_FREE(plan->sure);
    arena_free(&plan->bitsets_arena);
    sets_free(&plan->sets);
    arena_free(&plan->arena);
}
