#include "model/sets.h"

#include "base/partition.h"

#include <string.h>

const char *const SOLUTION_STATE_NAMES[SOLUTION_STATES] = {"unknown", "optimal", "priced_out",
                                                           "unfinished", "clustering"};

static bool add_renamed(SetList *list, const int32_t *members, int32_t count, double weight,
                        const int32_t *rename) {
    const size_t first = list->members.size;
    if (!VECTOR_RESERVE(list->members, first + (size_t)count + 1) ||
        !VECTOR_PUSH(list->sets, (Set){(int64_t)first, count, weight}))
        return false;
    int32_t *added = list->members.data + first;
    bool sorted = true;
    for (int32_t i = 0; i < count; i++) {
        added[i] = rename ? rename[members[i]] : members[i];
        sorted &= i == 0 || added[i - 1] < added[i];
    }
    if (!sorted)
        sort_integers(added, (size_t)count);
    list->members.size += (size_t)count;
    return true;
}

bool sets_add_in_order(SetList *list, const int32_t *members, int32_t count, double weight) {
    const size_t first = list->members.size;
    if (!VECTOR_RESERVE(list->members, first + (size_t)count + 1) ||
        !VECTOR_PUSH(list->sets, (Set){(int64_t)first, count, weight}))
        return false;
    if (count)
        memcpy(list->members.data + first, members, (size_t)count * sizeof *members);
    list->members.size += (size_t)count;
    return true;
}

bool sets_add(SetList *list, const int32_t *members, int32_t count, double weight) {
    return add_renamed(list, members, count, weight, NULL);
}

bool sets_append(SetList *list, const SetList *source, const int32_t *rename) {
    FOR_SETS (set, source) {
        if (!add_renamed(list, set_members(source, set), set->count, set->weight, rename))
            return false;
    }
    return true;
}

bool sets_append_merged(SetList *list, const SetList *source, const int32_t *rename) {
    FOR_SETS (set, source) {
        if (!add_renamed(list, set_members(source, set), set->count, set->weight, rename))
            return false;
        Set *added = &list->sets.data[list->sets.size - 1];
        int32_t *members = list->members.data + added->first, kept = 0;
        for (int32_t i = 0; i < added->count; i++)
            if (members[i] >= 0 && (kept == 0 || members[i] != members[kept - 1]))
                members[kept++] = members[i];
        list->members.size -= (size_t)(added->count - kept);
        added->count = kept;
        list->sets.size -= kept == 0;
    }
    return true;
}

bool sets_add_clustering(SetList *list, const int32_t *labels, int32_t n) {
    SCOPED(arena_free) Arena arena = {0};
    const Groups clusters = group_by_label(&arena, labels, n, n);
    bool added = !arena.failed;
    for (int32_t c = 0; added && c < clusters.count; c++)
        if (group_size(&clusters, c) > 1)
            added = sets_add(list, group_items(&clusters, c), group_size(&clusters, c), 1);
    return added;
}

void sets_clear(SetList *list) {
    list->sets.size = list->members.size = 0;
}

void sets_free(SetList *list) {
    VECTOR_FREE(list->sets);
    VECTOR_FREE(list->members);
}

double fractional_gain(const Graph *graph, const SetList *z) {
    double gain = 0;
    FOR_SETS (set, z) {
        gain += set->weight * (double)set_gain(graph, set_members(z, set), set->count);
    }
    return gain;
}

double *y_of_arcs(const Graph *graph, const SetList *z, Arena *arena) {
    double *y = ARENA_NEW(arena, double, arc_count(graph));
    const Set **last_set = ARENA_NEW(arena, const Set *, graph->n);
    if (arena->failed)
        return NULL;
    FOR_SETS (set, z) {
        const int32_t *members = set_members(z, set);
        for (int32_t i = set->count - 1; i >= 0; i--) {
            for (int64_t arc = graph->start[members[i] + 1] - 1;
                 arc >= graph->start[members[i]] && graph->arcs[arc].to > members[i]; arc--)
                if (last_set[graph->arcs[arc].to] == set)
                    y[arc] += set->weight;
            last_set[members[i]] = set;
        }
    }
    return y;
}

void make_feasible(SetList *z, int32_t n, double *load) {
    memset(load, 0, (size_t)n * sizeof *load);
    FOR_SETS (set, z) {
        for (int32_t i = 0; i < set->count; i++)
            load[set_members(z, set)[i]] += set->weight;
    }
    FOR_SETS (set, z) {
        double worst = 1;
        for (int32_t i = 0; i < set->count; i++)
            worst = MAX(worst, load[set_members(z, set)[i]]);
        set->weight /= worst;
    }
}

Status check_solution_fits(Context *context, const Graph *graph, const cclp_solution *solution) {
    if (solution->vertices != graph->n)
        return fail(context, CCLP_ERROR_INPUT,
                    "the solution is for %d vertices, but the graph has %d", solution->vertices,
                    graph->n);
    return CCLP_OK;
}

void solution_free(cclp_solution *solution) {
    if (solution)
        sets_free(&solution->z);
    free(solution);
}
