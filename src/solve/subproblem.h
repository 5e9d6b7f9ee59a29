/* A subproblem of the branching tree: a graph in which some pairs are merged or penalised, with its
 * LP. Upper bounds and estimates are gains in the part's graph. */
#pragma once

#include "solve/part.h"

typedef struct Subproblem {
    Graph graph;
    Relaxation lp;
    int32_t *node_of; /* each of the part's vertices */
    Proof *place;     /* in the tree's proof */
    double upper_bound;
    double estimate; /* of the upper bound that the LP would converge to */
    int depth, slices;
    bool is_settled; /* more work on its LP would not pay */
    int64_t work;    /* that the tree has not counted yet */
} Subproblem;

static inline bool subproblem_is_closed(const Part *part, const Subproblem *subproblem) {
    return subproblem->upper_bound < part_goal(part);
}

void subproblem_read_bounds(const Part *part, Subproblem *subproblem);
/* These two change nothing but the subproblem, so that many can run side by side. */
/* Fills a subproblem of zeros. With no penalty, the pair is merged. */
Status subproblem_start(Context *context, const Part *part, const Subproblem *parent, Pair pair,
                        int32_t penalty, Subproblem *child);
/* Goes on until the subproblem has had this many slices of work. Each is twice the last. */
Status subproblem_solve(Context *context, const Part *part, Subproblem *subproblem, int slices);
/* Makes the subproblem's own proof a leaf of the tree's. */
Status subproblem_write_leaf(Context *context, const Subproblem *subproblem);
/* Frees what it holds, and keeps only its place. */
void subproblem_clear(Subproblem *subproblem);
/* Accepts NULL. */
void subproblem_free(Subproblem *subproblem);
