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

/* Deals a checkpoint of the whole graph out to its parts, each in its own numbers and units. */
typedef struct {
    const Solver *solver;
    int32_t *part_of, *local; /* of each vertex; the former is -1 if it is in no part */
    Checkpoint *parts;
    int32_t *members; /* scratch */
    Arena arena;
} Dealing;

static void dealing_free(Dealing *dealing) {
    for (int32_t p = 0; dealing->parts && p < dealing->solver->reduction.part_count; p++)
        checkpoint_free(&dealing->parts[p]);
    arena_free(&dealing->arena);
}

static bool start_dealing(Dealing *dealing) {
    const Reduction *reduction = &dealing->solver->reduction;
    const int32_t n = dealing->solver->graph->n;
    int32_t *part_of_node = ARENA_NEW(&dealing->arena, int32_t, n);
    dealing->part_of = ARENA_NEW(&dealing->arena, int32_t, n);
    dealing->local = ARENA_NEW(&dealing->arena, int32_t, n);
    dealing->members = ARENA_NEW(&dealing->arena, int32_t, n + MAX_RANK + 1);
    dealing->parts = ARENA_NEW(&dealing->arena, Checkpoint, reduction->part_count);
    if (dealing->arena.failed)
        return false;
    for (int32_t p = 0; p <= reduction->part_count; p++)
        for (int32_t node = reduction->first[p]; node < reduction->first[p + 1]; node++)
            part_of_node[node] = p;
    for (int32_t u = 0; u < n; u++) {
        const int32_t p = part_of_node[reduction->node[u]];
        dealing->part_of[u] = p < reduction->part_count ? p : -1;
        dealing->local[u] = reduction->node[u] - reduction->first[p];
    }
    return true;
}

typedef enum {
    SAVED_COLUMN,
    SAVED_STAR,
    SAVED_PAIR,
    SAVED_CYCLE,
    SAVED_HUB,
    SAVED_KINDS
} SavedKind;

static SetList *list_of(Checkpoint *checkpoint, SavedKind kind) {
    SetList *const lists[] = {&checkpoint->columns, &checkpoint->stars.stars,
                              &checkpoint->stars.pairs, &checkpoint->cycles, &checkpoint->hubs};
    return lists[kind];
}

/* A set goes to the earliest part that it meets. A column loses its other members there, and any
 * other kind is dropped unless it is whole. */
static bool deal_set(const Dealing *dealing, SavedKind kind, const int32_t *members, Set set) {
    const int shift = kind == SAVED_STAR; /* past the bit that marks the centre */
    int32_t p = INT32_MAX, count = 0;
    for (int32_t i = 0; i < set.count; i++)
        if (dealing->part_of[members[i] >> shift] >= 0)
            p = MIN(p, dealing->part_of[members[i] >> shift]);
    for (int32_t i = 0; i < set.count; i++)
        if (dealing->part_of[members[i] >> shift] == p)
            dealing->members[count++] =
                dealing->local[members[i] >> shift] << shift | (members[i] & shift);
    if (count == 0 || (count < set.count && kind != SAVED_COLUMN))
        return true;
    if (kind == SAVED_CYCLE)
        set.weight /= saved_units(dealing->solver, p);
    return sets_add_in_order(list_of(&dealing->parts[p], kind), dealing->members, count,
                             set.weight);
}

static bool deal_factor(const Dealing *dealing, const SetList *factor) {
    FOR_SETS (row, factor) {
        const int32_t *entries = set_members(factor, row), p = dealing->part_of[entries[0]];
        memcpy(dealing->members, entries, (size_t)row->count * sizeof *entries);
        dealing->members[0] = dealing->local[entries[0]];
        if (p >= 0 && !sets_add_in_order(&dealing->parts[p].stars.factor, dealing->members,
                                         row->count, row->weight))
            return false;
    }
    return true;
}

/* Only a part with columns gets duals. */
static bool deal_duals(Dealing *dealing, const double *dual) {
    const Solver *solver = dealing->solver;
    for (int32_t u = 0; u < solver->graph->n; u++) {
        const int32_t p = dealing->part_of[u];
        if (p < 0 || dealing->parts[p].columns.sets.size == 0)
            continue;
        Checkpoint *own = &dealing->parts[p];
        if (!own->dual && !(own->dual = ARENA_NEW(&own->arena, double, solver->parts[p].graph->n)))
            return false;
        double *sum = &own->dual[dealing->local[u]];
        *sum = MIN(*sum + dual[u] / saved_units(solver, p), MAX_TOTAL_LIFT);
    }
    return true;
}

static bool deal_checkpoint(Dealing *dealing, Checkpoint saved) {
    for (SavedKind kind = 0; kind < SAVED_KINDS; kind++)
        FOR_SETS (set, list_of(&saved, kind)) {
            if (!deal_set(dealing, kind, set_members(list_of(&saved, kind), set), *set))
                return false;
        }
    for (size_t i = 0; i < saved.proofs.size; i++) {
        const SavedProof proof = saved.proofs.data[i];
        const int32_t p = dealing->part_of[proof.vertex];
        if (p >= 0 &&
            !checkpoint_add_proof(
                &dealing->parts[p],
                (SavedProof){.proof = proof_copy(proof.proof, dealing->solver->parts[p].graph->n)}))
            return false;
    }
    return deal_factor(dealing, &saved.stars.factor) && deal_duals(dealing, saved.dual);
}

Status resume_parts(Solver *solver, const Checkpoint *saved) {
    SCOPED(dealing_free) Dealing dealing = {solver};
    TRY(check_memory(solver->context,
                     start_dealing(&dealing) && deal_checkpoint(&dealing, *saved)));
    for (int32_t p = 0; p < solver->reduction.part_count; p++) {
        Checkpoint *own = &dealing.parts[p];
        own->stars.iteration = saved->stars.iteration;
        own->stars.units = 1 / saved_units(solver, p);
        TRY(part_resume(solver->context, &solver->parts[p], own));
        checkpoint_free(own);
    }
    return CCLP_OK;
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
