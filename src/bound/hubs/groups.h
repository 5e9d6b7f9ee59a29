/* Finds groups of hubs: vertices that share far more neighbours than any cluster could hold, as the
 * menu pages of a web site do. See pricing.h for what they are good for. */
#pragma once

#include "bound/hubs/pricing.h"

/* The result depends on the graph alone. Finds none unless they hold a fair share of the edges.
 * False if out of memory. Always call hubs_free(). */
bool find_hubs(Context *context, const Graph *graph, Hubs *hubs);
/* The same graph without the hubs' arcs. False if out of memory. */
bool graph_without_hubs(Graph *rest, const Graph *graph, const Hubs *hubs);
