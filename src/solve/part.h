/* One independent part of a reduced graph: its best clustering, its bound, and what the methods
 * that work on it keep between their turns. */
#pragma once

#include "bound/cycle_lp.h"
#include "round/round.h"
#include "search/levels.h"
#include "solve/candidates.h"

typedef enum {
    ANNEALING,
    POPULATION,
    DENSE_SEARCH,
    LEVELS,
    RESTARTS,
    GUIDED,
    SPLITS,
    SWAPS,
    DIVE,
    PRIMAL,
    CYCLES,
    HUBS,
    STARS,
    COLUMNS,
    MATRIX,
    ELLIPSOID,
    CUTS,
    REGIONS,
    BRANCHING,
    ROUNDING,
    METHODS
} MethodId;
typedef uint32_t MethodSet;
#define METHOD_BIT(id) ((MethodSet)1 << (id))

/* What a method has done on a part, which decides its share of the work to come. */
typedef struct {
    int64_t spent;
    uint32_t turns, idle_turns; /* the latter are the last ones, which have closed nothing */
    double upper_bound;         /* its own, after its last turn; infinite for a search */
    double pace; /* a bound's gap falls as spent^-pace; a search closed this share of the gap */
    bool is_slowing;
} Record;

/* The last solution of the LP that was rounded. Until there is one, the clustering stands in. */
typedef struct {
    bool is_real;
    double lp_gain;
    int64_t rounded_gain, polished_gain; /* of the best trial, before and after local search */
    TrialSample *samples; /* of each rule; kept only for a report, if that solution is fractional */
    SetList solution;     /* kept only if the LP's value is wanted, and it beats the clustering */
} LastRounding;

typedef struct {
    const Graph *graph;
    const RealGraph *true_weights; /* to search instead of the graph's, or NULL */
    Backend *backend;
    RuleShelf *rules; /* or NULL if only the LP's value is wanted */
    MethodSet allowed;
    int rank;            /* that takes its turns */
    bool is_away;        /* that is not rank 0, and has the state of its methods */
    bool wants_lp_value; /* and not the best clustering */
    bool wants_dual;     /* even if no certificate is wanted */

    double origin, unit; /* a gain g stands for the cost origin - g * unit, in the solver's units */

    int32_t *labels;
    int64_t gain;
    const char *found_by; /* the method that last raised the gain, or NULL */

    int64_t upper_bound;   /* proved for every clustering */
    double lp_upper_bound; /* the same without branching, so it also holds for the LP */
    Proof *proof;          /* of `upper_bound`; NULL unless proofs or its dual are wanted */

    Record records[METHODS];
    int64_t spent, last_work;
    MethodId last_method;
    uint32_t round;
    bool is_exhausted;   /* no allowed method can do more */
    double dense_weight; /* its absolute_weight() if it suits the dense search, or else 0 */
    bool has_weak_repulsion, are_clusters_huge; /* see stars.h */
    bool has_no_hubs;                           /* as a search has shown */
    bool are_regions_spent;
    bool is_priced_out, has_converged; /* as its columns last were: see lp/state.h */

    /* Each is NULL until its method's first turn. */
    Lp *columns, *with_cuts;
    StarLp *stars;
    CycleLp *cycles;
    struct Tree *tree;
    Proof *saved_tree;   /* from a checkpoint; every tree starts from it */
    struct Rest *rest;   /* the part without its hubs */
    struct Split *split; /* its regions */

    LastRounding last;
    int64_t dive_work; /* that the next dive is likely to take; 0 before the first */
    int64_t trials, nodes;
} Part;

/* Whether it is dense, and its clustering gets nearly as much wrong as on a random graph. */
bool part_is_formless(const Part *part);

static inline bool is_lp_solved(const Part *part) {
    return part->columns && part->columns->converged;
}

/* A bound has nothing left to prove once its upper bound is below this. */
static inline double part_goal(const Part *part) {
    return part->wants_lp_value ? part->last.lp_gain + 1e-6 : (double)part->gain + 1;
}

static inline bool part_is_closed(const Part *part) {
    return part->wants_lp_value ? part->lp_upper_bound < part_goal(part) || part->has_converged
                                : part->gain >= part->upper_bound;
}

static inline double part_cost(const Part *part, double gain) {
    return part->origin - gain * part->unit;
}

/* The caller has set the graph, the back end, the methods, any rule and the labels, which are then
 * improved in place. Finds the first bound. Always call part_free(). */
Status part_start(Context *context, Part *part);

Status measure_gain(Context *context, const Graph *graph, const int32_t *labels, int64_t *gain);
/* Call it after `method` has changed the labels. */
Status part_update_gain(Context *context, Part *part, const char *method);
/* Takes a proved upper bound if it is the best so far, with a copy of its proof. That may be NULL
 * unless a certificate is wanted. */
Status part_offer_upper_bound(Context *context, Part *part, double upper_bound, const Proof *proof);
/* Starts the cluster LP, if it has not started. */
Status part_start_columns(Context *context, Part *part);
/* Call it after the columns have changed their `solution`. */
Status part_take_solution(Context *context, Part *part);
/* The LP that is nearest to its optimum. Both of its LPs are NULL if none has started. */
Relaxation part_best_relaxation(const Part *part);
