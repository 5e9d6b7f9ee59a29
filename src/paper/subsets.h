/* The sub-cluster LP's subsets. */
#pragma once

#include "paper/subcluster.h"

/* These give -1 for a subset that has no variables, and pass it on. */
int32_t subset_child(const SubclusterLp *model, int32_t subset, int32_t atom);
/* `atom` may come anywhere in the order, or be a member already. */
int32_t subset_with(const SubclusterLp *model, int32_t subset, int32_t atom);
/* Refuses a model that is too large, or lists its subsets. */
Status list_subsets(SubclusterLp *model);
