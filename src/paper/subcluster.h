/* The paper's own solver (its section 4): the bounded sub-cluster LP on the preclustered instance,
 * and a solution z sampled from it. The LP treats an atom's vertices alike, so it is built on
 * atoms. */
#pragma once

#include "base/random.h"
#include "external/lazy_lp.h"
#include "model/sets.h"
#include "reduce/precluster.h"

enum { MAX_LEVEL = 24 };

/* A set of pairwise admissible atoms, in a trie by ascending atoms. The root is the empty set. */
typedef struct {
    int32_t parent, atom, depth;
    int32_t size; /* in vertices */
    int32_t first_child, children;
} Subset;

typedef struct {
    Context *context;
    const Graph *atoms;
    Graph admissible;
    int32_t level, largest; /* the most atoms in a subset; the most vertices in a cluster */
    bool is_full;           /* the level cuts off no subset */
    VECTOR(Subset) subsets;
    int32_t *column; /* of y^s_S, by subset and then s; -1 where it is forced to 0 */
    LazyLp lp;
    bool converged;
    Arena arena;
} SubclusterLp;

static inline int32_t subset_column(const SubclusterLp *model, int32_t subset, int32_t size) {
    return subset < 0 ? -1 : model->column[(size_t)subset * model->largest + size - 1];
}

/* y^s_S: the number of clusters of that size that hold the subset. */
static inline double subset_value(const SubclusterLp *model, int32_t subset, int32_t size) {
    const int32_t column = subset_column(model, subset, size);
    return column < 0 ? 0 : model->lp.columns.data[column].value;
}
