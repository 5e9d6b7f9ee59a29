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
    mpq_t *degree;
    int32_t degree_count;
} Modularity;

/* Fails on a negative or infinite weight, and if there is no edge. Always call modularity_free().
 */
Status modularity_start(Context *context, const Instance *instance, double resolution,
                        Modularity *modularity);
void modularity_free(Modularity *modularity);
/* False if out of memory, as below. */
bool modularity_cost(const Modularity *modularity, const int32_t *labels, mpq_t cost);
bool modularity_real_graph(const Modularity *modularity, RealGraph *real);

/* The same in whole numbers, where no pair weighs less than it should. */
typedef struct {
    Instance *instance;
    bool is_exact, is_coarse; /* the latter: sizes do not fit, and unlisted pairs are left out */
    mpq_t scale;              /* units in a weight of 1 */
    mpq_t offset, unit;       /* a cost c there proves offset + c * unit */
} WholeModularity;

/* The caller initialises the numbers, and frees the instance. */
bool modularity_in_whole_numbers(const Modularity *modularity, WholeModularity *whole);
