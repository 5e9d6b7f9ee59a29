/* Samples clusters from the sub-cluster LP. */
#pragma once

#include "paper/subcluster.h"

/* Y_empty, the LP's number of clusters. */
double cluster_count(const SubclusterLp *model);
/* Construct-Cluster, conditioning on up to `seeds` atoms after the pivot, where seeds + 2 is at
 * most the level. Writes ascending atoms and returns how many. Both arrays have room for every
 * atom. */
int32_t construct_cluster(const SubclusterLp *model, Random *random, int32_t seeds, int32_t *order,
                          int32_t *cluster);
/* Draws clusters until each atom is in `samples` of them, and trims it from any later ones. */
Status sample_solution(const SubclusterLp *model, int32_t seeds, int64_t samples, SetList *z);
