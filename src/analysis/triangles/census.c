#include "analysis/triangles/census.h"

#include "base/partition.h"

/* The tallies hold 2^33 triangles of the largest cost. */
static const double MAX_WEDGES = 0x1p33;
enum { WEDGES_PER_BATCH = 30000000 };

static bool list_entries(const SetList *z, int32_t n, Census *census, Arena *arena) {
    census->entries = (int32_t)z->members.size;
    const Groups groups = group_by_label(arena, z->members.data, census->entries, n);
    int32_t *set_at = ARENA_NEW(arena, int32_t, census->entries);
    census->entry_weight = ARENA_NEW(arena, double, census->entries);
    if (arena->failed)
        return false;
    FOR_SETS (set, z) {
        for (int32_t i = 0; i < set->count; i++)
            set_at[set->first + i] = (int32_t)(set - z->sets.data);
    }
    census->entry_start = groups.start;
    census->entry_set = groups.items;
    for (int32_t i = 0; i < census->entries; i++) {
        census->entry_set[i] = set_at[groups.items[i]];
        census->entry_weight[i] = z->sets.data[census->entry_set[i]].weight;
    }
    return true;
}

typedef struct {
    double *y;
    bool *seen;
    int32_t *heads;
} RowScratch;

static int32_t meet(const RowScratch *row, int32_t count, int32_t v, double weight) {
    if (!row->seen[v])
        row->heads[count++] = v;
    row->seen[v] = true;
    row->y[v] += weight;
    return count;
}

/* Counts the listed pairs of u, and fills them in too once the arrays exist. */
static int32_t trace_row(Survey *survey, const Graph *graph, const Rule *rule, int32_t u,
                         const RowScratch *row) {
    Census *census = &survey->census;
    int32_t count = 0;
    FOR_ARCS (arc, graph, u) {
        count = meet(row, count, arc->to, 0);
    }
    for (int32_t i = census->entry_start[u]; i < census->entry_start[u + 1]; i++) {
        const Set *set = &survey->z->sets.data[census->entry_set[i]];
        for (int32_t j = 0; j < set->count; j++)
            if (set_members(survey->z, set)[j] != u)
                count = meet(row, count, set_members(survey->z, set)[j], set->weight);
    }
    if (census->arc_to)
        sort_integers(row->heads, (size_t)count);
    for (int32_t j = 0; j < count; j++) {
        const int32_t v = row->heads[j];
        const double x = snap_distance(1 - row->y[v]);
        row->seen[v] = false;
        row->y[v] = 0;
        if (!census->arc_to)
            continue;
        const Band band = band_at(rule, find_arc(graph, u, v), x);
        const int64_t arc = census->arc_start[u] + j;
        census->arc_to[arc] = v;
        census->arc_side[arc] = band_side(&band, x);
        census->arc_interval[arc] = find_interval(survey->grid, &band, x);
        survey->pairs[census->arc_interval[arc]] += 0.5;
        survey->cost += pair_cost(census->arc_side[arc]) / 2;
        survey->budget += pair_budget(census->arc_side[arc]) / 2;
    }
    return count;
}

static double wedges_at(const Census *census, int32_t u) {
    const double arcs = (double)(census->arc_start[u + 1] - census->arc_start[u]);
    return arcs * (arcs - 1) / 2;
}

Status survey_start(Context *context, const Graph *graph, const SetList *z, const Rule *rule,
                    const Grid *grid, Survey *survey) {
    const int32_t n = graph->n;
    *survey =
        (Survey){grid, z, {n, grid->intervals, (int32_t)grid->cells.size, .slab = grid->slabs}};
    TRY(require_pivot_rule(context, rule));
    Census *census = &survey->census;
    Arena *arena = &survey->arena;
    const RowScratch row = {ARENA_NEW(arena, double, n), ARENA_NEW(arena, bool, n),
                            ARENA_NEW(arena, int32_t, n)};
    census->arc_start = ARENA_NEW(arena, int64_t, n + 1);
    census->tally = ARENA_NEW(arena, Tally, census->cells);
    survey->count = ARENA_NEW(arena, double, census->cells);
    TRY(check_memory(context, z->members.size <= INT32_MAX && list_entries(z, n, census, arena)));
    double wedges = 0;
    for (int32_t u = 0; u < n; u++) {
        census->arc_start[u + 1] = census->arcs += trace_row(survey, graph, rule, u, &row);
        if ((wedges += wedges_at(census, u)) > MAX_WEDGES)
            return fail(context, CCLP_ERROR_RESOURCE, "the instance has more than %.0f wedges",
                        MAX_WEDGES);
    }
    census->arc_to = ARENA_NEW(arena, int32_t, census->arcs);
    census->arc_interval = ARENA_NEW(arena, int32_t, census->arcs);
    census->arc_side = ARENA_NEW(arena, Side, census->arcs);
    TRY(check_memory(context, !arena->failed));
    for (int32_t u = 0; u < n; u++)
        (void)trace_row(survey, graph, rule, u, &row);
    return CCLP_OK;
}

/* Each pair lies in n - 2 triangles. Those that are not wedges have two unlisted pairs. */
static void count_the_rest(Survey *survey) {
    const Grid *grid = survey->grid;
    const int32_t last = grid->intervals - 1;
    const double n = survey->census.n;
    double met[MAX_INTERVALS] = {0}, rest = n * (n - 1) * (n - 2) / 6;
    for (size_t c = 0; c < grid->cells.size; c++) {
        const Tally *tally = &survey->census.tally[c];
        rest -= survey->count[c] = (double)tally->count;
        survey->cost += (double)tally->cost * TALLY_UNIT;
        survey->budget += (double)tally->budget * TALLY_UNIT;
        for (int side = 0; side < 3; side++)
            met[grid->cells.data[c].interval[side]] += survey->count[c];
    }
    for (int32_t i = 0; i <= last; i++) {
        const double more = i < last ? survey->pairs[i] * (n - 2) - met[i] : rest;
        survey->count[grid->slabs[slab_index(grid, i, last, last)].first] += more;
        rest -= more;
    }
}

/* A hub's wedges are spread over many batches. Every arc of a batch counts for a share of the
 * longest, since a GPU gives them all that many warps. */
static void choose_batch(Census *census, int32_t *centre) {
    int64_t wedges = 0;
    census->first_arc = census->end_arc;
    census->longest = 0;
    while (census->end_arc < census->arcs && wedges < WEDGES_PER_BATCH &&
           (census->end_arc - census->first_arc) * (census->longest / 64 + 8) < WEDGES_PER_BATCH) {
        while (census->arc_start[*centre + 1] == census->end_arc)
            ++*centre;
        const int32_t later = (int32_t)(census->arc_start[*centre + 1] - ++census->end_arc);
        wedges += later;
        census->longest = MAX(census->longest, later);
    }
}

Status survey_count(Context *context, Backend *backend, Survey *survey) {
    Census *census = &survey->census;
    census->upload = new_upload(backend);
    census->end_arc = 0;
    for (int32_t centre = 0; census->end_arc < census->arcs && !should_stop(context);) {
        choose_batch(census, &centre);
        TRY(RUN_ON(context, backend, take_census, census));
        report_progress(context, "triangles at %d of %d vertices", centre, census->n);
    }
    count_the_rest(survey);
    return CCLP_OK;
}

void survey_free(Survey *survey) {
    arena_free(&survey->arena);
}
