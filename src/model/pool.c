#include "model/pool.h"

#include "model/quotas.h"

#include <math.h>
#include <string.h>

static size_t find_slot(const Pool *pool, uint64_t hash) {
    size_t slot = hash & (pool->slot_count - 1);
    while (pool->slots[slot] && pool->columns.data[pool->slots[slot] - 1].hash != hash)
        slot = (slot + 1) & (pool->slot_count - 1);
    return slot;
}

static void rebuild_index(Pool *pool) {
    memset(pool->slots, 0, pool->slot_count * sizeof *pool->slots);
    for (size_t j = 0; j < pool->columns.size; j++)
        pool->slots[find_slot(pool, pool->columns.data[j].hash)] = (int32_t)j + 1;
}

static bool reserve_index(Pool *pool, size_t columns) {
    if (2 * columns < pool->slot_count)
        return true;
    size_t count = 16;
    while (count < 3 * columns)
        count *= 2;
    int32_t *slots = columns < INT32_MAX ? calloc(count, sizeof *slots) : NULL;
    if (!slots)
        return false;
    free(pool->slots);
    pool->slots = slots;
    pool->slot_count = count;
    rebuild_index(pool);
    return true;
}

/* Sets are told apart by hash alone. A collision loses a column, and no bound rests on the pool. */
static uint64_t hash_set(const int32_t *members, int32_t count) {
    uint64_t hash = 0;
    for (int32_t i = 0; i < count; i++)
        hash += scramble((uint64_t)members[i]);
    return hash;
}

/* Returns -1 if the pool lacks the set. */
static int32_t find_column(const Pool *pool, const int32_t *members, int32_t count) {
    return pool->slots ? pool->slots[find_slot(pool, hash_set(members, count))] - 1 : -1;
}

bool pool_has(const Pool *pool, const int32_t *members, int32_t count) {
    return find_column(pool, members, count) >= 0;
}

bool pool_add_column(Pool *pool, const int32_t *members, int32_t count, double gain) {
    const size_t columns = pool->columns.size + 1;
    if (!reserve_index(pool, columns) || !VECTOR_RESERVE(pool->columns, columns) ||
        !sets_add(&pool->sets, members, count, 0))
        return false;
    const uint64_t hash = hash_set(members, count);
    pool->slots[find_slot(pool, hash)] = (int32_t)columns;
    pool->columns.data[pool->columns.size++] = (Column){.gain = gain, .hash = hash};
    return true;
}

static bool add_columns(Pool *pool, const Graph *graph, const SetList *sets, bool weighted) {
    FOR_SETS (set, sets) {
        const int32_t *members = set_members(sets, set);
        int32_t column = find_column(pool, members, set->count);
        if (column < 0) {
            const int64_t gain = set_gain(graph, members, set->count);
            if (gain <= 0 || !is_allowed_set(graph, members, set->count))
                continue;
            column = (int32_t)pool->columns.size;
            if (!pool_add_column(pool, members, set->count, (double)gain))
                return false;
        }
        if (weighted)
            pool->sets.sets.data[column].weight += set->weight;
    }
    return true;
}

bool pool_add(Pool *pool, const Graph *graph, const SetList *sets) {
    return add_columns(pool, graph, sets, false);
}

bool pool_add_weighted(Pool *pool, const Graph *graph, const SetList *sets) {
    return add_columns(pool, graph, sets, true);
}

int32_t *pool_draw_columns(const Pool *pool, int32_t n, Random *random, Arena *arena) {
    int32_t *drawn = ARENA_NEW(arena, int32_t, n);
    float *earliest = ARENA_NEW(arena, float, n);
    if (arena->failed)
        return NULL;
    memset(drawn, -1, (size_t)n * sizeof *drawn);
    /* As in cluster rounding, each vertex takes the set whose exponential clock rings first. */
    FOR_SETS (set, &pool->sets) {
        if (set->weight <= 0)
            continue;
        const float clock = -logf((float)random_unit(random)) / (float)set->weight;
        for (int32_t i = 0; i < set->count; i++) {
            const int32_t u = set_members(&pool->sets, set)[i];
            if (drawn[u] >= 0 && earliest[u] <= clock)
                continue;
            earliest[u] = clock;
            drawn[u] = (int32_t)(set - pool->sets.sets.data);
        }
    }
    return drawn;
}

void pool_drop_idle(Pool *pool, int32_t max_idle) {
    SetList *list = &pool->sets;
    size_t kept = 0, members = 0;
    for (size_t j = 0; j < pool->columns.size; j++) {
        if (pool->columns.data[j].idle > max_idle)
            continue;
        const Set set = list->sets.data[j];
        memmove(list->members.data + members, set_members(list, &set),
                (size_t)set.count * sizeof(int32_t));
        list->sets.data[kept] = (Set){(int64_t)members, set.count, set.weight};
        pool->columns.data[kept++] = pool->columns.data[j];
        members += (size_t)set.count;
    }
    if (kept == pool->columns.size)
        return;
    pool->columns.size = list->sets.size = kept;
    list->members.size = members;
    rebuild_index(pool);
}

bool pool_find_hits(Pool *pool, int32_t n) {
    const Cuts *cuts = &pool->cuts;
    sets_clear(&pool->hits);
    if (!cut_count(cuts))
        return true;
    SCOPED(arena_free) Arena arena = {0};
    bool *is_odd = ARENA_NEW(&arena, bool, cut_count(cuts));
    int32_t *rows = ARENA_NEW(&arena, int32_t, cuts->list.members.size);
    FOR_SETS (set, &pool->sets) {
        const int32_t *members = set_members(&pool->sets, set);
        int32_t count = 0;
        for (int32_t i = 0; !arena.failed && i < set->count; i++)
            for (int32_t k = 0; k < cuts_at(cuts, members[i]); k++) {
                const int32_t cut = cut_of(cuts, members[i], k);
                rows[count] = n + cut;
                count += is_odd[cut];
                is_odd[cut] = !is_odd[cut];
            }
        for (int32_t i = 0; !arena.failed && i < set->count; i++)
            for (int32_t k = 0; k < cuts_at(cuts, members[i]); k++)
                is_odd[cut_of(cuts, members[i], k)] = false;
        arena.failed = arena.failed || !sets_add_in_order(&pool->hits, rows, count, 0);
    }
    return !arena.failed;
}

void pool_free(Pool *pool) {
    cuts_free(&pool->cuts);
    sets_free(&pool->hits);
    sets_free(&pool->sets);
    VECTOR_FREE(pool->columns);
    free(pool->slots);
    *pool = (Pool){0};
}
