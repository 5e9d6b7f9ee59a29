/* The paper's preclustered instance: atoms, and the admissible pairs of them. */
#pragma once

#include "base/partition.h"
#include "reduce/admissible.h"

typedef struct {
    int32_t *labels; /* the clustering that the atoms were carved from */
    int64_t start_cost;
    int32_t *atom; /* of each vertex */
    Groups members;
    Graph atoms;
    Admissible admissible;
    Arena arena;
} Preclustering;

/* Uses the option "epsilon". Always call preclustering_free(). */
Status precluster(Context *context, const Graph *graph, bool list_pairs, Preclustering *result);
void preclustering_free(Preclustering *preclustering);
