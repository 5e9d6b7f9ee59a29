/* A node of the branching tree: a graph in which some pairs are merged or penalised, with its LP.
 * Limits and estimates are gains in the part's graph. */
#pragma once

#include "solve/part.h"

typedef struct Node {
    Graph graph;
    Relaxation lp;
    int32_t *node_of; /* each of the part's vertices */
    Proof *place;     /* in the tree's proof */
    double limit;
    double estimate; /* of the limit that the LP would converge to */
    int depth, slices;
    bool is_settled; /* more work on its LP would not pay */
    int64_t work;    /* that the tree has not counted yet */
} Node;

static inline bool node_is_closed(const Part *part, const Node *node) {
    return node->limit < part_goal(part);
}

void node_read_limits(const Part *part, Node *node);
/* These two change nothing but the node, so that many can run side by side. */
/* Fills a node of zeros. With no penalty, the pair is merged. */
Status node_start(Context *context, const Part *part, const Node *parent, Pair pair,
                  int32_t penalty, Node *child);
/* Goes on until the node has had this many slices of work. Each is twice the last. */
Status node_solve(Context *context, const Part *part, Node *node, int slices);
/* Makes the node's own proof a leaf of the tree's. */
Status node_write_leaf(Context *context, const Node *node);
/* Frees what it holds, and keeps only its place. */
void node_clear(Node *node);
/* Accepts NULL. */
void node_free(Node *node);
