/* Solves the sub-cluster LP. */
#pragma once

#include "paper/subcluster.h"

/* Always call subcluster_lp_free(). */
Status subcluster_lp_solve(Context *context, const Preclustering *instance, SubclusterLp *model);
void subcluster_lp_free(SubclusterLp *model);
