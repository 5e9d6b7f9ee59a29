/* Construct-Cluster, with the conditioning of Raghavendra and Tan (2012), and sample-and-trim. */
#include "paper/subcluster.h"

#include "model/names.h"

#include <string.h>

static const double NEGLIGIBLE = 1e-9;

/* The clusters of one size that hold a subset and avoid some atoms. */
typedef struct {
    const SubclusterLp *model;
    int32_t size, subset;
    int32_t avoided[MAX_LEVEL], avoided_count;
} Condition;

static double count_clusters(const Condition *condition, int32_t subset, int32_t first) {
    double count = subset_value(condition->model, subset, condition->size);
    if (count < NEGLIGIBLE)
        return 0;
    /* Takes off those that hold an avoided atom, by the last one that they hold. */
    for (int32_t i = first; i < condition->avoided_count; i++)
        count -= count_clusters(
            condition, subset_with(condition->model, subset, condition->avoided[i]), i + 1);
    return count;
}

double cluster_count(const SubclusterLp *model) {
    double count = 0;
    for (int32_t size = 1; size <= model->largest; size++)
        count += subset_value(model, 0, size);
    return count;
}

/* The two first steps at once: a size s and a vertex u come with chance y^s_u / (s y_empty). */
static Condition draw_pivot(const SubclusterLp *model, Random *random) {
    Condition drawn = {model};
    double left = random_unit(random) * cluster_count(model);
    for (int32_t size = 1; size <= model->largest && left > 0; size++)
        for (int32_t a = 0; a < model->atoms->n && left > 0 && subset_value(model, 0, size) > 0;
             a++) {
            const double share = subset_value(model, a + 1, size) * model->atoms->size[a] / size;
            if (share > NEGLIGIBLE)
                drawn = (Condition){model, size, a + 1};
            left -= share;
        }
    return drawn;
}

int32_t construct_cluster(const SubclusterLp *model, Random *random, int32_t seeds, int32_t *order,
                          int32_t *cluster) {
    Condition condition = draw_pivot(model, random);
    const int32_t pivot = cluster[0] = model->subsets.data[condition.subset].atom;
    const Arc *neighbours = model->admissible.arcs + model->admissible.start[pivot];
    random_permutation(random, order, degree(&model->admissible, pivot));
    int32_t count = 1;
    double total = count_clusters(&condition, condition.subset, 0);
    for (int32_t i = 0; i < degree(&model->admissible, pivot); i++) {
        const int32_t atom = neighbours[order[i]].to,
                      larger = subset_with(model, condition.subset, atom);
        const double with = count_clusters(&condition, larger, 0);
        const bool joins = random_unit(random) * total < with;
        if (joins)
            cluster[count++] = atom;
        if (i >= seeds || with == 0)
            continue;
        total = joins ? with : total - with;
        if (joins)
            condition.subset = larger;
        else
            condition.avoided[condition.avoided_count++] = atom;
    }
    sort_integers(cluster, (size_t)count);
    return count;
}

Status sample_solution(const SubclusterLp *model, int32_t seeds, int64_t samples, SetList *z) {
    Context *context = model->context;
    const int32_t n = model->atoms->n;
    Random random = random_stream((uint64_t)context->options.seed, (uint32_t)seeds, 0);
    SCOPED(arena_free) Arena arena = {0};
    int32_t *order = ARENA_NEW(&arena, int32_t, n), *cluster = ARENA_NEW(&arena, int32_t, n),
            *kept = ARENA_NEW(&arena, int32_t, n);
    SCOPED(names_free) Names seen = {0};
    bool allocated = !arena.failed;
    for (int32_t unfilled = n; allocated && unfilled && !should_stop(context);) {
        const int32_t drawn = construct_cluster(model, &random, seeds, order, cluster);
        int32_t count = 0;
        for (int32_t i = 0; i < drawn; i++)
            if (kept[cluster[i]] < samples) {
                unfilled -= ++kept[cluster[i]] == samples;
                cluster[count++] = cluster[i];
            }
        if (count == 0)
            continue;
        const int32_t set =
            names_add(&seen, (Span){(const char *)cluster, count * sizeof *cluster});
        allocated = set >= 0 && ((size_t)set < z->sets.size || sets_add(z, cluster, count, 0));
        if (allocated)
            z->sets.data[set].weight++;
    }
    FOR_SETS (set, z) {
        set->weight /= (double)samples;
    }
    return check_memory(context, allocated);
}
