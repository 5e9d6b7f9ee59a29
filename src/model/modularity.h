/* Modularity as a clustering problem (Brandes and others, 2008).
 *
 * With degrees k, total weight m and resolution g, the pair u, v weighs A(u, v) - g k(u) k(v) / 2m.
 * That is a graph whose sizes are the degrees, so it stays sparse. A clustering's cost is 1 less
 * its modularity. */
#pragma once

#include "model/instance.h"
#include "model/real_graph.h"

typedef struct {
    const Instance *instance;
    mpq_t resolution, total; /* g and m */
} Modularity;

/* Fails on a negative or infinite weight, and if there is no edge. Always call modularity_free().
 */
Status modularity_start(Context *context, const Instance *instance, double resolution,
                        Modularity *modularity);
void modularity_free(Modularity *modularity);
/* False if out of memory, as below. */
bool modularity_cost(const Modularity *modularity, const int32_t *labels, mpq_t cost);
bool modularity_real_graph(const Modularity *modularity, int threads, RealGraph *real);
