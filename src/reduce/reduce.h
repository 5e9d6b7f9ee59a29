/* Splits a graph into independent parts, smallest first, each in the order that suits it. */
#pragma once

#include "base/partition.h"
#include "model/graph.h"

typedef struct {
    int32_t part_count;
    Graph *parts;
    int32_t
        *first; /* part p has the nodes from first[p]; those from first[part_count] are in none */
    int32_t *node; /* of each vertex */
    int32_t node_count;
    int64_t singleton_cost; /* with every node a cluster; the parts' gains come off this */
    int32_t *atom;          /* as find_atoms() gave them, or NULL */
    IntVector spare;        /* the surplus twins, which are in no part */
    Arena arena;
} Reduction;

/* With a clustering to take atoms from, also contracts atoms and twins and sets surplus twins
 * aside: that keeps the optimum, but may raise the LP's value. That longer form is left
 * unfinished if the job must stop. Always call reduction_free(). */
Status reduce_graph(Context *context, const Graph *graph, const int32_t *labels,
                    Reduction *reduction);
/* The same with nothing contracted, where a pair attracts if its entry in `signs`, which has one
 * for each arc, is positive. Rounding may have taken such a weight to 0. */
Status split_by_signs(Context *context, const Graph *graph, const double *signs,
                      Reduction *reduction);
void reduction_free(Reduction *reduction);
