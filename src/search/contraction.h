/* Greedy additive edge contraction (Keuper and others, 2015): joins the two clusters that gain
 * most, until none gain. The cluster with the fewer edges moves them over, so it takes O(m log^2
 * n). */
#pragma once

#include "model/real_graph.h"

/* If the job must stop, `labels` has the joins so far. False if out of memory. */
bool contract_greedily(Context *context, const RealGraph *graph, int32_t *labels);
