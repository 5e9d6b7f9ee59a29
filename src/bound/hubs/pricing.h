/* Extends a dual of the graph without its hubs to the hubs.
 *
 * Stars must share each repelling pair between the hubs and the other vertices. But a set either
 * holds a hub or does not, so each of the two kinds of set can be bounded with all the weights.
 *
 * For a group of hubs, this bounds the most that they gain with any set S, less the duals of S. The
 * repulsion within S grows with the square of its size, and so lies above any tangent. What is left
 * is the problem of a densest subgraph, whose dual shares each edge between its ends (Charikar,
 * 2000). Balanced shares are the best for every tangent at once, and each pass that improves them
 * is linear in the edges around the group. docs/certificates.md has the formula. */
#pragma once

#include "base/partition.h"
#include "model/proof.h"

/* An edge between two of a group's near vertices, by their places in that list. */
typedef struct {
    int32_t first, second, lift;
    float share; /* of the first */
} NearEdge;

typedef struct {
    IntVector members;
    double size;    /* of them all */
    IntVector near; /* the later vertices that could gain from joining them */
    double *pull;   /* on each of those: its weight to the group, if all were like the best */
    double *load;   /* and what it then adds to a set, for each unit of its size */
    Ranked *order;  /* those vertices, by falling load */
    double level;   /* the size of that set, at which the tangent touches */
    VECTOR(NearEdge) edges;
} HubGroup;

typedef struct {
    VECTOR(HubGroup) groups;
    int32_t *group_of; /* each vertex, counted from 1; 0 if it is no hub */
    int64_t work;
} Hubs;

void hub_group_free(HubGroup *group);
void hubs_free(Hubs *hubs);

/* Improves the shares, and returns the bound on what the group gains. A `dual` of NULL is all
 * zeros. */
double bound_hub_group(const Graph *graph, HubGroup *group, const double *dual, int64_t *work);
/* Makes a leaf without cuts, for the graph without the hubs' arcs, a proof for the whole graph.
 * False if out of memory. */
bool price_hubs(const Graph *graph, Hubs *hubs, Proof *leaf);
/* Gives each group, with the best set that pricing has seen for it, the label of its first hub. */
void join_best_sets(const Graph *graph, const Hubs *hubs, int32_t *labels);
