/* Searches for weighted sparse graphs, whose clusters can be huge. Each repeats one step, built
 * from the V-cycles of v_cycle.h. A large graph has one chain of steps, whose sweeps use all
 * threads. A small one has more chains as the work grows, which are crossed at the end. */
#pragma once

#include "model/real_graph.h"

typedef enum {
    STEP_V_CYCLE, /* a V-cycle with annealing */
    STEP_RESTART, /* a clustering from nothing, crossed with the best */
    STEP_SPLIT    /* see split.h */
} LevelStep;

/* `labels` never gets worse, but for errors of rounding. `turn` names the random stream. `*work`
 * is the budget, and then what was spent. A restart begins on `guide`, unless that is NULL: the
 * same graph with other weights. */
Status improve_by_levels(Context *context, const RealGraph *graph, const RealGraph *guide,
                         LevelStep step, uint32_t turn, int64_t *work, int32_t *labels);
