#include "model/agreement.h"

#include "base/partition.h"

#include <math.h>

void tags_free(Tags *tags) {
    names_free(&tags->names);
    VECTOR_FREE(tags->of_record);
}

typedef struct {
    int32_t cluster, tag, count;
} Overlap;

/* The cells of the contingency table that are not 0, over the graph's vertices. */
typedef struct {
    Overlap *cells;
    int32_t count;
    int32_t *in_cluster, *with_tag; /* zeros, for the caller to count in */
    Arena arena;
} Contingency;

static bool find_overlaps(const Tags *tags, const int32_t *labels, Contingency *table) {
    const int32_t n = tags->vertices;
    *table = (Contingency){0};
    Arena *arena = &table->arena;
    table->cells = ARENA_NEW(arena, Overlap, n);
    table->in_cluster = ARENA_NEW(arena, int32_t, n);
    table->with_tag = ARENA_NEW(arena, int32_t, tags->names.end.size);
    int32_t *last_cell = ARENA_NEW(arena, int32_t, tags->names.end.size); /* of each tag, plus 1 */
    const Groups clusters = group_by_label(arena, labels, n, n);
    for (int32_t i = 0; !arena->failed && i < n; i++) {
        const int32_t u = clusters.items[i], tag = tags->of_record.data[u];
        if (tag < 0)
            continue;
        if (!last_cell[tag] || table->cells[last_cell[tag] - 1].cluster != labels[u]) {
            table->cells[table->count] = (Overlap){labels[u], tag, 0};
            last_cell[tag] = ++table->count;
        }
        table->cells[last_cell[tag] - 1].count++;
    }
    return !arena->failed;
}

/* Sums over the groups of a partition. */
typedef struct {
    double pairs, size_log_size;
} Sums;

static void add_group(Sums *sums, double size) {
    sums->pairs += size * (size - 1) / 2;
    sums->size_log_size += size > 0 ? size * log(size) : 0;
}

static double share_or_one(double part, double whole) {
    return whole > 0 ? part / whole : 1;
}

static Scores scores_of(Sums found, Sums truth, Sums both, double records) {
    const double all_pairs = records * (records - 1) / 2, mean = (found.pairs + truth.pairs) / 2,
                 by_chance = all_pairs > 0 ? found.pairs * truth.pairs / all_pairs : 0;
    const bool are_equal = both.pairs == mean;
    /* Entropies, times the number of records. */
    const double most = records * log(records),
                 entropies = 2 * most - found.size_log_size - truth.size_log_size,
                 mutual = entropies - (most - both.size_log_size);
    return (Scores){.precision = share_or_one(both.pairs, found.pairs),
                    .recall = share_or_one(both.pairs, truth.pairs),
                    .f1 = share_or_one(both.pairs, mean),
                    .ari = are_equal ? 1 : (both.pairs - by_chance) / (mean - by_chance),
                    .nmi = are_equal ? 1 : MAX(2 * mutual / entropies, 0)};
}

bool score_against(const Tags *truth, const int32_t *labels, Scores *scores) {
    Contingency table;
    const bool allocated = find_overlaps(truth, labels, &table);
    if (allocated) {
        Sums found = {0}, known = {0}, both = {0};
        for (const Overlap *cell = table.cells; cell < table.cells + table.count; cell++) {
            add_group(&both, cell->count);
            table.in_cluster[cell->cluster] += cell->count;
        }
        double records = 0;
        for (size_t i = 0; i < truth->of_record.size; i++)
            if (truth->of_record.data[i] >= 0) {
                table.with_tag[truth->of_record.data[i]]++;
                records++;
            }
        for (int32_t cluster = 0; cluster < truth->vertices; cluster++)
            add_group(&found, table.in_cluster[cluster]);
        for (size_t tag = 0; tag < truth->names.end.size; tag++)
            add_group(&known, table.with_tag[tag]);
        *scores = scores_of(found, known, both, records);
    }
    arena_free(&table.arena);
    return allocated;
}

bool inherit_tags(const Tags *earlier, const int32_t *labels, int32_t *heir_of, Changes *changes) {
    Contingency table;
    (void)find_overlaps(earlier, labels, &table);
    Ranked *order = ARENA_NEW(&table.arena, Ranked, table.count);
    bool *is_given = ARENA_NEW(&table.arena, bool, earlier->names.end.size);
    const bool allocated = !table.arena.failed;
    *changes = (Changes){0};
    for (int32_t cluster = 0; cluster < earlier->vertices; cluster++)
        heir_of[cluster] = -1;
    for (int32_t i = 0; allocated && i < table.count; i++)
        order[i] = (Ranked){-table.cells[i].count, i};
    sort_ranked(order, allocated ? (size_t)table.count : 0);
    for (int32_t i = 0; allocated && i < table.count; i++) {
        const Overlap cell = table.cells[order[i].item];
        changes->merged += ++table.in_cluster[cell.cluster] == 2;
        changes->split += ++table.with_tag[cell.tag] == 2;
        if (heir_of[cell.cluster] >= 0 || is_given[cell.tag]) {
            changes->moved += cell.count;
            continue;
        }
        heir_of[cell.cluster] = cell.tag;
        is_given[cell.tag] = true;
    }
    arena_free(&table.arena);
    return allocated;
}

bool labels_of_tags(const Tags *tags, int32_t *labels) {
    int32_t *named_after = calloc(tags->names.end.size + 1, sizeof *named_after);
    if (!named_after)
        return false;
    for (int32_t u = 0; u < tags->vertices; u++)
        if (tags->of_record.data[u] >= 0)
            named_after[tags->of_record.data[u]] = u;
    for (int32_t u = 0; u < tags->vertices; u++)
        labels[u] = tags->of_record.data[u] < 0 ? u : named_after[tags->of_record.data[u]];
    free(named_after);
    return true;
}
