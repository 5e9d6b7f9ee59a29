#include "solve/resume.h"

#include "bound/stars/export.h"
#include "solve/methods.h"

#include <math.h>
#include <string.h>

/* Duals are saved in the units of the whole graph. Returns how many make one of the part's. */
static double saved_units(const Solver *solver, int32_t p) {
    return solver->anchored ? solver->parts[p].unit * solver->instance->weights.scale : 1;
}

static Status resume_part(Solver *solver, int32_t p, const SetList *columns, const Groups *by_part,
                          double *dual, const int32_t *identity) {
    const int32_t first = solver->reduction.first[p], n = solver->reduction.parts[p].n;
    for (int32_t u = 0; u < n; u++)
        dual[first + u] = MIN(dual[first + u] / saved_units(solver, p), MAX_TOTAL_LIFT);
    SetList own = {0};
    Status status = part_start_columns(solver->context, &solver->parts[p]);
    for (int32_t i = by_part->start[p]; status == CCLP_OK && i < by_part->start[p + 1]; i++) {
        const Set *set = &columns->sets.data[by_part->items[i]];
        int32_t count = 0;
        for (; count < set->count && set_members(columns, set)[count] < first + n; count++)
            solver->scratch[count] = set_members(columns, set)[count] - first;
        status = check_memory(solver->context, sets_add(&own, solver->scratch, count, set->weight));
    }
    if (status == CCLP_OK)
        status = lp_warm_start(solver->context, solver->parts[p].columns, &own, dual + first, n,
                               identity);
    sets_free(&own);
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
        if (p < 0 || solver->parts[p].stars || part_is_closed(&solver->parts[p]) ||
            should_stop(solver->context))
            continue;
        map_into_part(solver, p, part_of, map);
        StarSnapshot scaled = *saved;
        scaled.units = 1 / saved_units(solver, p);
        Part *part = &solver->parts[p];
        part->stars = calloc(1, sizeof *part->stars);
        TRY(check_memory(solver->context, part->stars));
        TRY(star_lp_resume(solver->context, part->stars, part->graph, &scaled, map,
                           solver->graph->n));
        TRY(part_offer_stars(solver->context, part, part->stars));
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
        Part *part = &solver->parts[p];
        TRY(part_start_cycles(context, part));
        TRY(cycle_lp_resume(context, part->cycles, saved, map, 1 / saved_units(solver, p)));
        TRY(part_offer_cycles(context, part));
    }
    return CCLP_OK;
}

Status resume_parts(Solver *solver, const Checkpoint *saved) {
    const Reduction *reduction = &solver->reduction;
    const int32_t n = solver->graph->n;
    Arena arena = {0};
    SetList columns = {0};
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
    for (int32_t p = 0; status == CCLP_OK && p < reduction->part_count; p++)
        if (group_size(&by_part, p) > 0)
            status = resume_part(solver, p, &columns, &by_part, dual, identity);
    if (status == CCLP_OK)
        status = resume_stars(solver, &saved->stars, part_of, identity);
    if (status == CCLP_OK)
        status = resume_cycles(solver, &saved->cycles, part_of, identity);
    sets_free(&columns);
    arena_free(&arena);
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

/* Appends sets whose nodes count from `first`, with the first vertex of each node in its place. A
 * star's members have `shift` low bits to keep. */
static bool append_by_vertex(SetList *to, const SetList *from, const Groups *vertices,
                             int32_t first, int shift, double units) {
    FOR_SETS (set, from) {
        int32_t members[MAX_LEAVES + 1];
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t member = set_members(from, set)[i];
            members[i] =
                group_items(vertices, first + (member >> shift))[0] << shift | (member & shift);
        }
        if (!sets_add(to, members, set->count, set->weight * units))
            return false;
    }
    return true;
}

static bool save_stars(const Solver *solver, int32_t p, const Groups *vertices,
                       StarSnapshot *saved) {
    const int32_t first = solver->reduction.first[p];
    StarSnapshot own;
    const int32_t n = solver->parts[p].graph->n;
    for (int32_t u = 0; u < n; u++)
        solver->scratch[u] = group_items(vertices, first + u)[0];
    bool allocated =
        export_snapshot(solver->parts[p].stars, &own) &&
        append_by_vertex(&saved->stars, &own.stars, vertices, first, 1, saved_units(solver, p)) &&
        append_by_vertex(&saved->pairs, &own.pairs, vertices, first, 0, 1) &&
        bicliques_append(&saved->bicliques, &own.bicliques, solver->scratch,
                         saved_units(solver, p));
    FOR_SETS (row, &own.factor) {
        int32_t *entries = own.factor.members.data + row->first;
        entries[0] = solver->scratch[entries[0]];
        allocated = allocated && sets_add_in_order(&saved->factor, entries, row->count,
                                                   sqrt(saved_units(solver, p)));
    }
    saved->round = own.round; /* the last part is the largest */
    snapshot_free(&own);
    return allocated;
}

static bool save_cycles(const Solver *solver, int32_t p, const Groups *vertices, SetList *saved) {
    const size_t members = saved->members.size, sets = saved->sets.size;
    if (!cycle_lp_save(solver->parts[p].cycles, saved))
        return false;
    for (size_t i = members; i < saved->members.size; i++)
        saved->members.data[i] =
            group_items(vertices, solver->reduction.first[p] + saved->members.data[i])[0];
    for (size_t s = sets; s < saved->sets.size; s++)
        saved->sets.data[s].weight *= saved_units(solver, p);
    return true;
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
    bool allocated = !checkpoint->arena.failed;
    for (int32_t p = 0; allocated && p < reduction->part_count; p++) {
        const Lp *lp = solver->parts[p].columns;
        const int32_t first = reduction->first[p];
        for (int32_t u = 0; lp && u < lp->graph->n; u++)
            for (int32_t j = 0; j < group_size(&vertices, first + u); j++)
                checkpoint->dual[group_items(&vertices, first + u)[j]] =
                    MIN(MAX(lp->master.dual[u], 0) * saved_units(solver, p) / lp->graph->size[u],
                        INT32_MAX);
        allocated = !lp || expand_sets(&lp->pool.sets, &vertices, first, solver->scratch,
                                       &checkpoint->columns);
        if (allocated && solver->parts[p].stars)
            allocated = save_stars(solver, p, &vertices, &checkpoint->stars);
        if (allocated && solver->parts[p].cycles)
            allocated = save_cycles(solver, p, &vertices, &checkpoint->cycles);
    }
    return check_memory(solver->context, allocated);
}

Status save_checkpoint_of(const Solver *solver) {
    Checkpoint checkpoint;
    Status status = take_checkpoint(solver, &checkpoint);
    if (status == CCLP_OK)
        status = solver->request->save(solver->context, solver->instance, &checkpoint);
    checkpoint_free(&checkpoint);
    return status;
}
