/* Solves a batch of a tree's nodes side by side: on the threads, and on any ranks that are idle.
 * A node's LP travels whole, so where it is solved changes nothing. */
#pragma once

#include "solve/subproblem.h"

typedef struct {
    const Node *parent; /* that `node` is to be started from, or NULL if it goes on */
    Pair pair;
    int32_t penalty;
    Node *node;
} NodeTask;

Status run_node_tasks(Context *context, const Part *part, NodeTask *tasks, int32_t count);
/* A worker's side. `context` takes on the settings of rank 0. */
Status serve_nodes(Context *context, int64_t *nodes);
