/* Must-links and cannot-links, which are pairs of infinite weight. */
#pragma once

#include "model/instance.h"

/* Gives each vertex its parent in a forest that spans the must-links; a root is its own. `queue` is
 * scratch for every vertex. The tree of `first` is rooted there, and is breadth first. */
void span_must_links(const Instance *instance, int32_t first, int32_t *parent, int32_t *queue);
/* Fails, and names the chain, if must-links join the ends of a cannot-link or break a quota. */
Status check_constraints(Context *context, const Instance *instance, const char *source);
int64_t count_broken_constraints(const Instance *instance, const int32_t *labels);
