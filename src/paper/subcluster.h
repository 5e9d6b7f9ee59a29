/* The paper's way of solving the cluster LP. */
#pragma once

#include "base/random.h"
#include "external/lazy_lp.h"
#include "model/sets.h"
#include "reduce/precluster.h"

/* The paper's own solver (its section 4): the bounded sub-cluster LP on the preclustered instance,
 * and a solution z sampled from it. The LP treats an atom's vertices alike, so it is built on
 * atoms. */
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

/* The sub-cluster LP's subsets.
 * These give -1 for a subset that has no variables, and pass it on. */
int32_t subset_child(const SubclusterLp *model, int32_t subset, int32_t atom);
/* `atom` may come anywhere in the order, or be a member already. */
int32_t subset_with(const SubclusterLp *model, int32_t subset, int32_t atom);
/* Refuses a model that is too large, or lists its subsets. */
Status list_subsets(SubclusterLp *model);

/* Solves the sub-cluster LP.
 * Always call subcluster_lp_free(). */
Status subcluster_lp_solve(Context *context, const Preclustering *instance, SubclusterLp *model);
void subcluster_lp_free(SubclusterLp *model);

/* Samples clusters from the sub-cluster LP.
 * Y_empty, the LP's number of clusters. */
double cluster_count(const SubclusterLp *model);
/* Construct-Cluster, conditioning on up to `seeds` atoms after the pivot, where seeds + 2 is at
 * most the level. Writes ascending atoms and returns how many. Both arrays have room for every
 * atom. */
int32_t construct_cluster(const SubclusterLp *model, Random *random, int32_t seeds, int32_t *order,
                          int32_t *cluster);
/* Draws clusters until each atom is in `samples` of them, and trims it from any later ones. */
Status sample_solution(const SubclusterLp *model, int32_t seeds, int64_t samples, SetList *z);
