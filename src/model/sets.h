/* A list of weighted vertex sets. As a solution z of the cluster LP, the weights on each vertex
 * add up to at most 1, and the rest is its singleton. */
#pragma once

#include "base/file_id.h"
#include "model/graph.h"

typedef struct {
    int64_t first;
    int32_t count;
    double weight;
} Set;

typedef struct {
    VECTOR(Set) sets;
    IntVector members; /* ascending within each set */
} SetList;

/* Lets through weights that another program has rounded to six digits. */
#define MASS_TOLERANCE 1e-5

/* Weights this close to 0 or 1 are a solver's noise. */
#define NEGLIGIBLE_WEIGHT 1e-9

static inline bool is_fractional_set(const Set *set) {
    return set->count > 1 && set->weight > NEGLIGIBLE_WEIGHT && set->weight < 1 - NEGLIGIBLE_WEIGHT;
}

/* A solver may give a little less than 0 for a set that it does not use. */
static inline double forgive_noise(double weight) {
    return weight < 0 && weight > -MASS_TOLERANCE ? 0 : weight;
}

/* How far `lp` got with a solution. Each is worse than the one before. */
typedef enum {
    SOLUTION_UNKNOWN, /* it comes from elsewhere */
    SOLUTION_OPTIMAL,
    SOLUTION_PRICED_OUT, /* see lp/primal.h */
    SOLUTION_UNFINISHED,
    SOLUTION_CLUSTERING, /* unfinished, and in some component still a clustering from the search */
    SOLUTION_STATES
} SolutionState;
extern const char *const SOLUTION_STATE_NAMES[SOLUTION_STATES];

struct cclp_solution {
    int32_t vertices;
    SetList z;
    FileId source;
    SolutionState state;
    double seconds; /* that it took, where `compare` has saved it; else 0 */
};

static inline const int32_t *set_members(const SetList *list, const Set *set) {
    return list->members.data + set->first;
}

#define FOR_SETS(set, list)                                                                        \
    for (Set *set = (list)->sets.data, *set##_end = (set) ? (set) + (list)->sets.size : NULL;      \
         (set) != set##_end; (set)++)

/* These return false when out of memory. */

bool sets_add_in_order(SetList *list, const int32_t *members, int32_t count, double weight);
/* Adds a set, sorting its members. */
bool sets_add(SetList *list, const int32_t *members, int32_t count, double weight);
/* Adds the sets of `source`, with each vertex u renamed `rename[u]` unless that is NULL. */
bool sets_append(SetList *list, const SetList *source, const int32_t *rename);
/* The same, where vertices may share a new name, or have a negative one and be left out. */
bool sets_append_merged(SetList *list, const SetList *source, const int32_t *rename);
/* Adds each cluster of two or more vertices with weight 1. */
bool sets_add_clustering(SetList *list, const int32_t *labels, int32_t n);

void sets_clear(SetList *list);
void sets_free(SetList *list);

/* The weighted sum of the sets' gains. */
double fractional_gain(const Graph *graph, const SetList *z);
/* The weight of the sets that hold each listed pair, at its arc to the later vertex. NULL if out of
 * memory. */
double *y_of_arcs(const Graph *graph, const SetList *z, Arena *arena);
/* Scales sets down until no vertex carries more than 1. `load` is scratch for every vertex. */
void make_feasible(SetList *z, int32_t n, double *load);
Status check_solution_fits(Context *context, const Graph *graph, const cclp_solution *solution);

void solution_free(cclp_solution *solution);
