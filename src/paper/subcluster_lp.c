/* The constraints of the bounded sub-cluster LP. Those that fix a variable at 0 remove it. */
#include "paper/subcluster.h"

#include <math.h>

enum { ROWS_PER_PASS = 3000 };
static const double MIN_VIOLATION = 1e-7;

static int32_t admissible_size(const SubclusterLp *model, int32_t atom) {
    int32_t total = 0;
    FOR_ARCS (arc, &model->admissible, atom) {
        total += model->atoms->size[arc->to];
    }
    return total;
}

/* An atom is a cluster by itself, or in one that is notably larger. */
static bool may_have_size(const SubclusterLp *model, int32_t atom, int32_t size) {
    const int32_t others = size - model->atoms->size[atom], reach = admissible_size(model, atom);
    return others == 0 ||
           (others > pow(model->context->options.epsilon, 3) * reach && others <= reach);
}

static void add_columns(SubclusterLp *model) {
    const Subset *subsets = model->subsets.data;
    for (int32_t s = 0; s < (int32_t)model->subsets.size; s++) {
        const Subset *own = &subsets[s];
        const double gain = own->depth == 2 ? (double)pair_weight(model->atoms, own->atom,
                                                                  subsets[own->parent].atom)
                                            : 0;
        for (int32_t size = 1; size <= model->largest; size++) {
            const bool exists =
                s == 0 || (own->size <= size && subset_column(model, own->parent, size) >= 0 &&
                           may_have_size(model, own->atom, size));
            model->column[(size_t)s * model->largest + size - 1] =
                exists ? (int32_t)model->lp.columns.size : -1;
            if (exists)
                lazy_add_column(&model->lp, gain, s ? 1 : model->atoms->n);
        }
    }
}

/* A cluster of that size that holds the subset holds exactly so many vertices. */
static void add_size_row(SubclusterLp *model, int32_t subset, int32_t size) {
    const Subset *own = &model->subsets.data[subset];
    if (subset_column(model, subset, size) < 0 || own->size == size)
        return;
    lazy_add_term(&model->lp, subset_column(model, subset, size), own->size - size);
    for (int32_t a = 0; a < model->atoms->n; a++) {
        const int32_t larger = subset_with(model, subset, a);
        if (larger != subset)
            lazy_add_term(&model->lp, subset_column(model, larger, size), model->atoms->size[a]);
    }
    lazy_end_row(&model->lp, 0, true);
}

static void add_equalities(SubclusterLp *model) {
    for (int32_t s = 0; s < (int32_t)model->subsets.size; s++) {
        const int32_t depth = model->subsets.data[s].depth;
        for (int32_t size = 1; depth == 1 && size <= model->largest; size++)
            lazy_add_term(&model->lp, subset_column(model, s, size), 1);
        if (depth == 1)
            lazy_end_row(&model->lp, 1, true);
        for (int32_t size = 1; (depth < model->level || model->is_full) && size <= model->largest;
             size++)
            add_size_row(model, s, size);
    }
}

/* The inclusion-exclusion constraints say that on any `level` atoms, every pattern of in and out
 * has a count of at least 0. Those on fewer atoms, and the upper limits, are sums of these. */
typedef struct {
    SubclusterLp *model;
    int32_t *subset; /* for each pattern of the chosen atoms */
    double *count;
    size_t row_limit;
} Separation;

static void separate_patterns(const Separation *separation, int32_t size) {
    SubclusterLp *model = separation->model;
    const uint32_t patterns = 1U << model->level;
    double *count = separation->count;
    for (uint32_t pattern = 0; pattern < patterns; pattern++)
        count[pattern] = subset_value(model, separation->subset[pattern], size);
    for (uint32_t bit = 1; bit < patterns; bit *= 2)
        for (uint32_t pattern = bit; pattern < patterns; pattern = (pattern + 1) | bit)
            count[pattern ^ bit] -= count[pattern];
    uint32_t worst = 0;
    for (uint32_t pattern = 1; pattern < patterns; pattern++)
        if (count[pattern] < count[worst])
            worst = pattern;
    if (count[worst] > -MIN_VIOLATION * model->level)
        return;
    for (uint32_t pattern = worst; pattern < patterns; pattern = (pattern + 1) | worst)
        lazy_add_term(&model->lp, subset_column(model, separation->subset[pattern], size),
                      __builtin_parity(pattern ^ worst) ? 1 : -1);
    lazy_end_row(&model->lp, 0, false);
}

static void separate(const Separation *separation, int32_t chosen, int32_t first) {
    SubclusterLp *model = separation->model;
    for (int32_t size = 1; chosen == model->level && size <= model->largest; size++)
        if (subset_value(model, 0, size) > 0)
            separate_patterns(separation, size);
    for (int32_t a = first;
         chosen < model->level && a + model->level - chosen <= model->atoms->n &&
         model->lp.rows.size < separation->row_limit && !should_stop(model->context);
         a++) {
        for (uint32_t pattern = 0; pattern < 1U << chosen; pattern++)
            separation->subset[pattern | 1U << chosen] =
                subset_child(model, separation->subset[pattern], a);
        separate(separation, chosen + 1, a + 1);
    }
}

Status subcluster_lp_solve(Context *context, const Preclustering *instance, SubclusterLp *model) {
    const int32_t atoms = instance->atoms.n;
    *model = (SubclusterLp){context, &instance->atoms,
                            .level = (int32_t)MIN(context->options.level, atoms), .largest = 1,
                            .is_full = context->options.level >= atoms};
    TRY(check_memory(context,
                     graph_from_edges(&model->admissible, atoms, instance->admissible.pairs.data,
                                      (int64_t)instance->admissible.pairs.size / 2)));
    for (int32_t a = 0; a < atoms; a++)
        model->largest = MAX(model->largest, instance->atoms.size[a] + admissible_size(model, a));
    TRY(list_subsets(model));
    model->column = ARENA_NEW(&model->arena, int32_t, model->subsets.size * model->largest);
    Separation separation = {model, ARENA_NEW(&model->arena, int32_t, 1U << model->level),
                             ARENA_NEW(&model->arena, double, 1U << model->level)};
    TRY(check_memory(context, !model->arena.failed));
    add_columns(model);
    add_equalities(model);
    while (!model->converged && !should_stop(context)) {
        TRY(lazy_solve(context, &model->lp));
        const size_t rows = model->lp.rows.size;
        report_progress(context, "sub-cluster LP %.3f  %zu rows",
                        (double)instance->atoms.singleton_cost - lazy_objective(&model->lp), rows);
        separation.row_limit = rows + ROWS_PER_PASS;
        separate(&separation, 0, 0);
        model->converged =
            model->lp.rows.size == rows && !model->lp.failed && context->stop == STOP_NONE;
    }
    return CCLP_OK;
}

void subcluster_lp_free(SubclusterLp *model) {
    lazy_free(&model->lp);
    graph_free(&model->admissible);
    VECTOR_FREE(model->subsets);
    arena_free(&model->arena);
}
