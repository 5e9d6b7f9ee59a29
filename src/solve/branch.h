/* Branching on pairs (Ryan and Foster, 1981): a fractional pair is merged, or kept apart by a
 * penalty, so that each child is again a graph with an LP of the same kind. The tree lasts from
 * turn to turn. Its open leaves are a queue, from which batches of the highest are worked on side
 * by side. The highest upper bound is that of the whole.
 */
#pragma once

#include "solve/part.h"

typedef struct Tree Tree;

/* Starts from the part's best LP. Offers the part its upper bound, and any better clustering. */
Status grow_tree(Context *context, Part *part, int64_t budget, int64_t *work, double *upper_bound);
bool tree_can_grow(const Tree *tree, const Part *part);
/* The part's tree, or else the saved one, or else NULL with an infinite upper bound. */
const Proof *latest_tree(const Part *part, double *upper_bound);
void tree_free(Tree *tree);
