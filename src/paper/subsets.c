/* The subsets that have variables, and the estimate that decides whether they fit. */
#include "paper/subcluster.h"

#include <math.h>

/* GLPK takes about a kilobyte for a column, and every pass of separation visits every row. */
static const double MAX_COLUMNS = 1e6, MAX_ROWS = 1e9;

int32_t subset_child(const SubclusterLp *model, int32_t subset, int32_t atom) {
    if (subset < 0)
        return -1;
    const Subset *subsets = model->subsets.data;
    int32_t at = subsets[subset].first_child, count = subsets[subset].children;
    for (; count > 1; count -= count / 2)
        at += subsets[at + count / 2].atom <= atom ? count / 2 : 0;
    return count && subsets[at].atom == atom ? at : -1;
}

int32_t subset_with(const SubclusterLp *model, int32_t subset, int32_t atom) {
    if (subset < 0 || model->subsets.data[subset].atom == atom)
        return subset;
    const Subset *own = &model->subsets.data[subset];
    return own->atom < atom ? subset_child(model, subset, atom)
                            : subset_child(model, subset_with(model, own->parent, atom), own->atom);
}

/* In logarithms to base 10, since the figures of a refusal are beyond floating point. */
static double log_choose(double n, double k) {
    int sign = 0;
    return k > n ? -INFINITY
                 : (lgamma_r(n + 1, &sign) - lgamma_r(k + 1, &sign) - lgamma_r(n - k + 1, &sign)) /
                       M_LN10;
}

static Status check_size(const SubclusterLp *model) {
    const int32_t atoms = model->atoms->n;
    const double rows =
        log10(model->largest) + log_choose(atoms, model->level) + model->level * log10(2);
    double columns = model->largest;
    for (int32_t a = 0; a < atoms; a++) {
        int32_t later = 0;
        FOR_ARCS (arc, &model->admissible, a) {
            later += arc->to > a;
        }
        for (int32_t others = 0; others < MIN(model->level, MAX_LEVEL); others++)
            columns += model->largest * pow(10, log_choose(later, others));
    }
    if (rows <= log10(MAX_ROWS) && columns <= MAX_COLUMNS && model->level <= MAX_LEVEL)
        return CCLP_OK;
    return fail(
        model->context, CCLP_ERROR_RESOURCE,
        "the sub-cluster LP of %d atoms at level %d is too large: about %.1fe%.0f rows and %.1e "
        "columns, against limits of %.0e and %.0e. Lower --level, or use --method columns",
        atoms, model->level, pow(10, rows - floor(rows)), floor(rows), columns, MAX_ROWS,
        MAX_COLUMNS);
}

static bool add_child(SubclusterLp *model, int32_t parent, int32_t atom) {
    Subset *own = &model->subsets.data[parent];
    own->children++;
    const Subset child = {parent, atom, own->depth + 1, own->size + model->atoms->size[atom]};
    return VECTOR_PUSH(model->subsets, child);
}

Status list_subsets(SubclusterLp *model) {
    TRY(check_size(model));
    bool added = VECTOR_PUSH(model->subsets, (Subset){.atom = -1, .first_child = 1});
    for (int32_t a = 0; added && a < model->atoms->n; a++)
        added = add_child(model, 0, a);
    /* A subset grows by the last atoms of its later siblings. */
    for (int32_t s = 1; added && s < (int32_t)model->subsets.size; s++) {
        const Subset own = model->subsets.data[s], parent = model->subsets.data[own.parent];
        model->subsets.data[s].first_child = (int32_t)model->subsets.size;
        for (int32_t sibling = s + 1;
             added && own.depth < model->level && sibling < parent.first_child + parent.children;
             sibling++)
            if (find_arc(&model->admissible, own.atom, model->subsets.data[sibling].atom))
                added = add_child(model, s, model->subsets.data[sibling].atom);
    }
    return check_memory(model->context, added);
}
