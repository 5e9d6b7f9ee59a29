/* Chooses the components for the sliced kernel by counted work, and compiles their program.
 *
 * The choice depends on the plan alone, since it decides which random numbers a trial draws. */
#pragma once

#include "round/plan.h"

/* For cluster rounding, or for the plan's pivot rule, where the bitset kernel has the first choice.
 */
Status plan_choose_kernels(Context *context, Plan *plan, bool is_cluster_rounding);
/* The same, and compiles the program. */
Status plan_slice(Context *context, Plan *plan, bool is_cluster_rounding);

/* A view of the plan that rounds in that way, and uses what is compiled for it. */
static inline Plan sliced_view(const Plan *plan, bool is_cluster_rounding) {
    Plan view = *plan;
    view.trials.is_cluster_rounding = is_cluster_rounding;
    view.trials.sliced = plan->programs[is_cluster_rounding];
    if (!is_cluster_rounding)
        view.trials.bitsets = plan->bitsets;
    return view;
}
