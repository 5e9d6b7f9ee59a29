#include "solve/resume.h"

#include "solve/methods.h"
#include "solve/part_state.h"
#include "solve/schedule.h"

#include <math.h>
#include <string.h>

/* Duals are saved in the units of the whole graph. Returns how many make one of the part's. */
static double saved_units(const Solver *solver, int32_t p) {
    return solver->scaled ? solver->parts[p].unit * solver->instance->weights.scale : 1;
}

static Status resume_part(Solver *solver, int32_t p, const SetList *columns, const Groups *by_part,
                          double *dual, const int32_t *identity) {
    const int32_t first = solver->reduction.first[p], n = solver->reduction.parts[p].n;
    for (int32_t u = 0; u < n; u++)
        dual[first + u] = MIN(dual[first + u] / saved_units(solver, p), MAX_TOTAL_LIFT);
    SCOPED(sets_free) SetList own = {0};
    Part *part = part_to_resume(&solver->parts[p]);
    Status status = part_start_columns(solver->context, part);
    for (int32_t i = by_part->start[p]; status == CCLP_OK && i < by_part->start[p + 1]; i++) {
        const Set *set = &columns->sets.data[by_part->items[i]];
        int32_t count = 0;
        for (; count < set->count && set_members(columns, set)[count] < first + n; count++)
            solver->scratch[count] = set_members(columns, set)[count] - first;
        status = check_memory(solver->context, sets_add(&own, solver->scratch, count, set->weight));
    }
    if (status == CCLP_OK)
        status = lp_warm_start(solver->context, part->columns, &own, dual + first, n, identity);
    if (status == CCLP_OK)
        status = lp_keep_solution(solver->context, part->columns);
    if (status == CCLP_OK)
        status = part_take_solution(solver->context, part);
    return status;
}

/* Sets each vertex's number in part p, or -1. */
static void map_into_part(const Solver *solver, int32_t p, const int32_t *part_of, int32_t *map) {
    const Reduction *reduction = &solver->reduction;
    for (int32_t u = 0; u < solver->graph->n; u++)
        map[u] = part_of[reduction->node[u]] == p ? reduction->node[u] - reduction->first[p] : -1;
}

/* Saved pairs and cycles go to the part of their first vertex. */
static Status resume_stars(Solver *solver, const StarSnapshot *saved, const int32_t *part_of,
                           int32_t *map) {
    FOR_SETS (pair, &saved->pairs) {
        const int32_t p = part_of[solver->reduction.node[set_members(&saved->pairs, pair)[0]]];
        Part *part = p < 0 ? NULL : part_to_resume(&solver->parts[p]);
        if (!part || part->stars || part_is_closed(part) || should_stop(solver->context))
            continue;
        map_into_part(solver, p, part_of, map);
        TRY(part_resume_stars(solver->context, part, *saved, map, solver->graph->n,
                              1 / saved_units(solver, p)));
    }
    return CCLP_OK;
}

static Status resume_cycles(Solver *solver, const SetList *saved, const int32_t *part_of,
                            int32_t *map) {
    Context *context = solver->context;
    FOR_SETS (path, saved) {
        const int32_t p = part_of[solver->reduction.node[set_members(saved, path)[0]]];
        if (p < 0 || solver->parts[p].cycles || solver->parts[p].graph->repulsion ||
            should_stop(context))
            continue;
        map_into_part(solver, p, part_of, map);
        TRY(part_resume_cycles(context, &solver->parts[p], saved, map, 1 / saved_units(solver, p)));
    }
    return CCLP_OK;
}

static Status start_rests(Solver *solver, const SetList *hubs, const int32_t *part_of) {
    FOR_SETS (set, hubs) {
        const int32_t p = part_of[solver->reduction.node[set_members(hubs, set)[0]]];
        if (p >= 0 && !solver->parts[p].rest && can_have_hubs(&solver->parts[p]))
            TRY(part_start_rest(solver->context, &solver->parts[p], &SCHEDULE, &(int64_t){0}));
    }
    return CCLP_OK;
}

Status resume_parts(Solver *solver, const Checkpoint *saved) {
    const Reduction *reduction = &solver->reduction;
    const int32_t n = solver->graph->n;
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(sets_free) SetList columns = {0};
    const bool merged = sets_append_merged(&columns, &saved->columns, reduction->node);
    double *dual = ARENA_NEW(&arena, double, n);
    int32_t *part_of = ARENA_NEW(&arena, int32_t, n), *identity = ARENA_NEW(&arena, int32_t, n),
            *owner = ARENA_NEW(&arena, int32_t, columns.sets.size);
    Groups by_part = {0};
    if (merged && !arena.failed) {
        fill_identity(identity, n);
        for (int32_t u = 0; u < n; u++)
            dual[reduction->node[u]] += saved->dual[u];
        for (int32_t p = 0; p <= reduction->part_count; p++)
            for (int32_t node = reduction->first[p]; node < reduction->first[p + 1]; node++)
                part_of[node] = p < reduction->part_count ? p : -1;
        for (size_t s = 0; s < columns.sets.size; s++)
            owner[s] = part_of[set_members(&columns, &columns.sets.data[s])[0]];
        by_part = group_by_label(&arena, owner, (int32_t)columns.sets.size, reduction->part_count);
    }
    Status status = check_memory(solver->context, merged && !arena.failed);
    if (status == CCLP_OK)
        status = start_rests(solver, &saved->hubs, part_of);
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++)
        if (group_size(&by_part, p) > 0)
            status = resume_part(solver, p, &columns, &by_part, dual, identity);
    if (status == CCLP_OK)
        status = resume_stars(solver, &saved->stars, part_of, identity);
    if (status == CCLP_OK)
        status = resume_cycles(solver, &saved->cycles, part_of, identity);
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++)
        if (solver->parts[p].rest)
            status = part_offer_rest(solver->context, &solver->parts[p]);
    for (size_t i = 0; status == CCLP_OK && i < saved->proofs.size; i++) {
        const int32_t p = part_of[reduction->node[saved->proofs.data[i].vertex]];
        if (p >= 0)
            status = resume_proof(solver->context, &solver->parts[p], saved->proofs.data[i].proof);
    }
    return status;
}

/* Appends sets of nodes, which count from `first`, as sets of vertices. */
static bool expand_sets(const SetList *sets, const Groups *vertices, int32_t first,
                        int32_t *members, SetList *expanded) {
    FOR_SETS (set, sets) {
        int32_t count = 0;
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t node = first + set_members(sets, set)[i];
            for (int32_t j = 0; j < group_size(vertices, node); j++)
                members[count++] = group_items(vertices, node)[j];
        }
        if (!sets_add(expanded, members, count, set->weight))
            return false;
    }
    return true;
}

/* Appends sets with a vertex in place of each node. A star's members have `shift` low bits to keep.
 */
static bool append_by_vertex(SetList *to, const SetList *from, const int32_t *vertex, int shift,
                             double units) {
    FOR_SETS (set, from) {
        int32_t members[MAX_LEAVES + 1];
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t member = set_members(from, set)[i];
            members[i] = vertex[member >> shift] << shift | (member & shift);
        }
        if (!sets_add(to, members, set->count, set->weight * units))
            return false;
    }
    return true;
}

/* These two take what a part has saved into the numbers and units of the whole graph, where the
 * solver's scratch holds the first vertex of each of its nodes. */
static bool add_stars(const Solver *solver, double units, StarSnapshot *own, StarSnapshot *saved) {
    bool allocated = append_by_vertex(&saved->stars, &own->stars, solver->scratch, 1, units) &&
                     append_by_vertex(&saved->pairs, &own->pairs, solver->scratch, 0, 1);
    FOR_SETS (row, &own->factor) {
        int32_t *entries = own->factor.members.data + row->first;
        entries[0] = solver->scratch[entries[0]];
        allocated =
            allocated && sets_add_in_order(&saved->factor, entries, row->count, sqrt(units));
    }
    saved->iteration =
        own->iteration ? own->iteration : saved->iteration; /* the last part is the largest */
    return allocated;
}

static bool add_in_order(const Solver *solver, double units, SetList *own, SetList *saved) {
    for (size_t i = 0; i < own->members.size; i++)
        own->members.data[i] = solver->scratch[own->members.data[i]];
    FOR_SETS (path, own) {
        if (!sets_add_in_order(saved, set_members(own, path), path->count, path->weight * units))
            return false;
    }
    return true;
}

static bool add_part(const Solver *solver, int32_t p, const Groups *vertices, Checkpoint *own,
                     Checkpoint *saved) {
    const Graph *graph = solver->parts[p].graph;
    const int32_t first = solver->reduction.first[p];
    const double units = saved_units(solver, p);
    if (!expand_sets(&own->columns, vertices, first, solver->scratch, &saved->columns))
        return false;
    for (int32_t u = 0; u < graph->n; u++) {
        const int32_t *members = group_items(vertices, first + u);
        solver->scratch[u] = members[0];
        for (int32_t j = 0; own->dual && j < group_size(vertices, first + u); j++)
            saved->dual[members[j]] = MIN(MAX(own->dual[u], 0) * units / graph->size[u], INT32_MAX);
    }
    for (; own->proofs.size; own->proofs.size--) {
        SavedProof *last = &own->proofs.data[own->proofs.size - 1],
                   moved = {solver->scratch[0], last->size, last->proof};
        last->proof = NULL;
        if (!checkpoint_add_proof(saved, moved))
            return false;
    }
    return add_stars(solver, units, &own->stars, &saved->stars) &&
           add_in_order(solver, units, &own->cycles, &saved->cycles) &&
           add_in_order(solver, 1, &own->hubs, &saved->hubs);
}

static Status take_checkpoint(const Solver *solver, Checkpoint *checkpoint) {
    const Reduction *reduction = &solver->reduction;
    const int32_t n = solver->graph->n;
    TRY(check_memory(solver->context, checkpoint_allocate(checkpoint, n)));
    memcpy(checkpoint->labels, solver->labels, (size_t)n * sizeof *solver->labels);
    if (!solver->parts)
        return CCLP_OK;
    const Groups vertices =
        group_by_label(&checkpoint->arena, reduction->node, n, reduction->node_count);
    Status status = check_memory(solver->context, !checkpoint->arena.failed);
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++) {
        Checkpoint own;
        status = fetch_state(solver->context, &solver->shared, p, &own);
        if (status == CCLP_OK)
            status =
                check_memory(solver->context, add_part(solver, p, &vertices, &own, checkpoint));
        checkpoint_free(&own);
    }
    return status;
}

Status save_checkpoint_of(const Solver *solver) {
    Checkpoint checkpoint;
    Status status = take_checkpoint(solver, &checkpoint);
    if (status == CCLP_OK)
        status = solver->request->save(solver->context, solver->instance, &checkpoint);
    checkpoint_free(&checkpoint);
    return status;
}
