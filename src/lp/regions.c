#include "lp/regions.h"

#include "base/partition.h"
#include "external/simplex.h"

enum { REGION_VERTICES = 600 };

typedef struct {
    Context *context;
    const Graph *graph;
    SetList *z;
    Groups sets_of; /* positions in z->members, by vertex */
    int32_t *set_at, *region, *local, *vertices, *members;
    double *capacity, *dual;
    IntVector chosen;
    Pool pool;
    int64_t work;
} Regions;

/* Grows a region breadth first along the sets, from every unplaced vertex in turn. */
static int32_t grow_region(Regions *regions, int32_t number, int32_t *next_seed) {
    int32_t count = 0;
    for (int32_t done = 0; count < REGION_VERTICES; done++) {
        while (done == count && *next_seed < regions->graph->n && regions->region[*next_seed])
            ++*next_seed;
        if (done == count && (*next_seed == regions->graph->n || count > REGION_VERTICES / 2))
            break;
        if (done == count)
            regions->region[regions->vertices[count++] = *next_seed] = number;
        const int32_t u = regions->vertices[done];
        for (int32_t i = regions->sets_of.start[u]; i < regions->sets_of.start[u + 1]; i++) {
            const Set *set = &regions->z->sets.data[regions->set_at[regions->sets_of.items[i]]];
            for (int32_t j = 0; j < set->count && count < REGION_VERTICES; j++) {
                const int32_t v = set_members(regions->z, set)[j];
                if (regions->region[v] != number)
                    regions->region[regions->vertices[count++] = v] = number;
            }
        }
    }
    for (int32_t i = 0; i < count; i++)
        regions->local[regions->vertices[i]] = i;
    return count;
}

static bool add_vertex_sets(Regions *regions, int32_t number, int32_t u) {
    double capacity = 1;
    for (int32_t i = regions->sets_of.start[u]; i < regions->sets_of.start[u + 1]; i++) {
        const int32_t index = regions->set_at[regions->sets_of.items[i]];
        const Set *set = &regions->z->sets.data[index];
        const int32_t *members = set_members(regions->z, set);
        int32_t inside = 0;
        for (; inside < set->count && regions->region[members[inside]] == number; inside++)
            regions->members[inside] = regions->local[members[inside]];
        if (inside < set->count)
            capacity -= set->weight;
        else if (members[0] == u && !(sets_add(&regions->pool.sets, regions->members, inside, 0) &&
                                      VECTOR_PUSH(regions->chosen, index) &&
                                      VECTOR_PUSH(regions->pool.columns,
                                                  (Column){.gain = (double)set_gain(
                                                               regions->graph, members, inside)})))
            return false;
    }
    regions->capacity[regions->local[u]] = MAX(capacity, 0);
    return true;
}

static bool solve_region(Regions *regions, int32_t number, int32_t count) {
    Pool *pool = &regions->pool;
    sets_clear(&pool->sets);
    pool->columns.size = regions->chosen.size = 0;
    for (int32_t i = 0; i < count; i++)
        if (!add_vertex_sets(regions, number, regions->vertices[i]))
            return false;
    Simplex simplex = {.rows = count, .capacity = regions->capacity};
    const bool solved = pool->columns.size &&
                        simplex_solve(regions->context, &simplex, pool, NULL, regions->dual) &&
                        !should_stop(regions->context);
    for (size_t j = 0; solved && j < regions->chosen.size; j++)
        regions->z->sets.data[regions->chosen.data[j]].weight = pool->sets.sets.data[j].weight;
    regions->work += simplex.work;
    simplex_close(&simplex);
    return true;
}

bool reoptimise_regions(Context *context, const Graph *graph, SetList *z, int64_t max_work) {
    if (z->members.size > INT32_MAX)
        return true;
    const Phase outer = enter_phase(context, PHASE_MASTER);
    Arena arena = {0};
    Regions regions = {context,
                       graph,
                       z,
                       group_by_label(&arena, z->members.data, (int32_t)z->members.size, graph->n),
                       ARENA_NEW(&arena, int32_t, z->members.size),
                       ARENA_NEW(&arena, int32_t, graph->n),
                       ARENA_NEW(&arena, int32_t, graph->n),
                       ARENA_NEW(&arena, int32_t, REGION_VERTICES),
                       ARENA_NEW(&arena, int32_t, REGION_VERTICES),
                       ARENA_NEW(&arena, double, REGION_VERTICES),
                       ARENA_NEW(&arena, double, REGION_VERTICES)};
    bool allocated = !arena.failed;
    FOR_SETS (set, z) {
        for (int32_t i = 0; allocated && i < set->count; i++)
            regions.set_at[set->first + i] = (int32_t)(set - z->sets.data);
    }
    int32_t next_seed = 0, count = 0;
    for (int32_t number = 1; allocated && regions.work < max_work && !should_stop(context) &&
                             (count = grow_region(&regions, number, &next_seed));
         number++)
        allocated = solve_region(&regions, number, count);
    pool_free(&regions.pool);
    VECTOR_FREE(regions.chosen);
    arena_free(&arena);
    (void)enter_phase(context, outer);
    return allocated;
}
