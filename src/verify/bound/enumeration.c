/* most[S] is the largest gain of a clustering of S. It is that of S as one cluster, or else that of
 * the cluster of its first vertex plus the most for the rest. A cluster that can be split at no
 * loss is never needed. */
#include "verify/bound/enumeration.h"

typedef struct {
    mpq_t weight[MAX_ENUMERATED][MAX_ENUMERATED];
    mpq_t *whole, *most; /* the gain of each set as one cluster, and at best */
    bool *is_needed;
} Subsets;

/* Returns the cost of the singletons in `cost`. */
static void load_weights(const Region *region, Subsets *subsets, mpq_t cost) {
    const Graph *graph = &region->instance->graph;
    mpq_set_ui(cost, 0, 1);
    for (int32_t i = 0; i < region->count; i++)
        for (int32_t j = 0; j < region->count; j++) {
            const Arc *arc = find_arc(graph, region->vertex[i], region->vertex[j]);
            mpq_ptr weight = subsets->weight[i][j];
            mpq_init(weight);
            if (arc)
                exact_weight(graph, &region->instance->weights, arc, weight);
            else
                unlisted_weight(graph, &region->instance->weights, region->vertex[i],
                                region->vertex[j], weight);
            if (j < i && mpq_sgn(weight) > 0)
                mpq_add(cost, cost, weight);
        }
}

static bool keeps_quotas(const Region *region, uint32_t set) {
    const Graph *graph = &region->instance->graph;
    int64_t size = 0;
    uint64_t seen = 0, repeated = 0;
    for (; has_quotas(graph) && set; set &= set - 1) {
        const int32_t u = region->vertex[__builtin_ctz(set)];
        const uint64_t sources = graph->sources ? graph->sources[u] : 0;
        size += graph->size[u];
        repeated |= seen & sources;
        seen |= sources;
    }
    return !repeated && (!graph->max_size || size <= graph->max_size);
}

static void settle_set(const Region *region, const Subsets *subsets, uint32_t set, mpq_t sum) {
    const uint32_t others = set & (set - 1);
    const int first = __builtin_ctz(set);
    mpq_ptr whole = subsets->whole[set], most = subsets->most[set];
    mpq_set(whole, subsets->whole[others]);
    for (uint32_t left = others; left; left &= left - 1)
        mpq_add(whole, whole, subsets->weight[first][__builtin_ctz(left)]);
    for (uint32_t rest = others; rest; rest = (rest - 1) & others) {
        if (!subsets->is_needed[set ^ rest])
            continue;
        mpq_add(sum, subsets->whole[set ^ rest], subsets->most[rest]);
        if (mpq_cmp(sum, most) > 0)
            mpq_set(most, sum);
    }
    subsets->is_needed[set] = !others || (mpq_cmp(whole, most) > 0 && keeps_quotas(region, set));
    if (subsets->is_needed[set])
        mpq_set(most, whole);
}

Status least_cost(Checker *checker, const Region *region, mpq_t cost) {
    if (region->count > MAX_ENUMERATED) {
        reject(checker, "a part of %d vertices is too large to enumerate", region->count);
        return CCLP_OK;
    }
    const uint32_t sets = 1U << region->count;
    Arena arena = {0};
    Subsets subsets = {.whole = ARENA_NEW(&arena, mpq_t, sets),
                       .most = ARENA_NEW(&arena, mpq_t, sets),
                       .is_needed = ARENA_NEW(&arena, bool, sets)};
    const bool allocated = !arena.failed;
    if (allocated) {
        load_weights(region, &subsets, cost);
        mpq_t sum;
        mpq_init(sum);
        uint32_t set = 0;
        for (; set < sets && !(set % 256 == 0 && is_over(checker)); set++) {
            mpq_inits(subsets.whole[set], subsets.most[set], NULL);
            if (set)
                settle_set(region, &subsets, set, sum);
        }
        if (set == sets)
            mpq_sub(cost, cost, subsets.most[sets - 1]);
        while (set--)
            mpq_clears(subsets.whole[set], subsets.most[set], NULL);
        for (int32_t i = 0; i < region->count * region->count; i++)
            mpq_clear(subsets.weight[i / region->count][i % region->count]);
        mpq_clear(sum);
    }
    arena_free(&arena);
    return check_memory(checker->context, allocated);
}
